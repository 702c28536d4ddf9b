import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '@iroha-ts/codec';
import { errorCode, errorMessage, LocalnetError } from '../errors.js';
import { writePrivateJson } from '../private-files.js';
import { completeShape, type NetworkShape, peerCount } from './shape.js';

const SAVED_NETWORK_FILE = 'localnet.json';
const VERSION = 1;

export interface PeerSecrets {
  readonly postgres: string;
  readonly nats: string;
}

/** What the `localnet` commands need to know about a folder. */
export interface SavedNetwork {
  readonly shape: NetworkShape;
  readonly split: boolean;
  /** Identifies the manifest that `--genesis` named; null for the default one. */
  readonly genesisDigest: string | null;
  readonly superuserPassword: string;
  /** One entry for each peer. */
  readonly passwords: readonly PeerSecrets[];
}

/** It starts with a letter, so that no configuration format takes it for a number. */
export function newSecret(): string {
  return `s${randomBytes(20).toString('hex')}`;
}

export function saveNetwork(dir: string, network: SavedNetwork): void {
  writePrivateJson(join(dir, SAVED_NETWORK_FILE), { version: VERSION, ...network });
}

function parseSavedNetwork(text: string): SavedNetwork {
  const { version, ...network } = JSON.parse(text) as SavedNetwork & { version: unknown };
  if (version !== VERSION) {
    throw new Error(
      `it has version ${String(version)}, and this release reads version ${VERSION}: ` +
        'run the release that wrote it, or a later one',
    );
  }
  const shape = completeShape({ planes: [], ...(network.shape as Partial<NetworkShape>) });
  if (network.passwords.length !== peerCount(shape)) throw new Error('its peers do not add up');
  return { ...network, shape };
}

/** Gives undefined if the folder holds no network. */
export function readSavedNetwork(dir: string): SavedNetwork | undefined {
  const path = join(dir, SAVED_NETWORK_FILE);
  try {
    return parseSavedNetwork(decodeText(readFileSync(path)));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw new LocalnetError('bad_folder', `cannot read ${path}: ${errorMessage(error)}`);
  }
}
