// Whether peers host is a setting in their own files, which is what remembers it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '@iroha-ts/codec';
import { errorMessage, LocalnetError } from '../errors.js';
import { writePrivateFile } from '../private-files.js';
import type { LocalNetwork } from './local-network.js';
import type { NetworkShape } from './shape.js';

/** The file is edited in place, to keep its owner's comments. */
const SWITCH =
  /^([ \t]*\[soracloud\.hosting\].*\r?\n(?:(?![ \t]*\[).*\r?\n)*?[ \t]*enabled[ \t]*=[ \t]*)\w+/m;

export function requireHostingPlanes({ planes }: NetworkShape): void {
  if (planes.includes('sorafs') && planes.includes('soracloud')) return;
  const message = '--hosting needs the planes sorafs and soracloud, and this network lacks them';
  throw new LocalnetError('bad_option', message);
}

/** The text of a `peer.toml` with that choice, or undefined if it has no line to change. */
export function withHosting(text: string, hosting: boolean): string | undefined {
  return SWITCH.test(text) ? text.replace(SWITCH, `$1${String(hosting)}`) : undefined;
}

function readPeerFile(path: string): string {
  try {
    return decodeText(readFileSync(path));
  } catch (error) {
    throw new LocalnetError('bad_folder', `cannot read ${path}: ${errorMessage(error)}`);
  }
}

/** Changes every peer's file or none. */
export function switchHosting(network: LocalNetwork, hosting: boolean): void {
  const { dir, saved, peers } = network;
  if (hosting) requireHostingPlanes(saved.shape);
  if (!saved.shape.planes.includes('soracloud')) return;
  const changes = new Map<string, string>();
  for (const { name, peer } of peers) {
    const path = join(dir, peer, 'peer.toml');
    const text = readPeerFile(path);
    const changed = withHosting(text, hosting);
    if (changed === text) continue;
    if (changed === undefined) {
      const message = `${path} has no "enabled" under [soracloud.hosting]; set it there by hand`;
      throw new LocalnetError('conflict', message);
    }
    if (network.isRunning(name)) {
      const message = `peers in ${dir} are running ${hosting ? 'without' : 'with'} --hosting; run iroha localnet down first`;
      throw new LocalnetError('conflict', message);
    }
    changes.set(path, changed);
  }
  for (const [path, text] of changes) writePrivateFile(path, text);
}
