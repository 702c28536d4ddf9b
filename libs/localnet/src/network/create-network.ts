import { createHash } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { blamingGenesis, LocalnetError } from '../errors.js';
import { writePrivateFile } from '../private-files.js';
import { requireHostingPlanes } from './hosting.js';
import { LocalNetwork, withNetworkLock } from './local-network.js';
import type { PeerSettings } from './peer-config.js';
import { newSecret, readSavedNetwork, saveNetwork } from './saved-network.js';
import { completeShape, type NetworkShape, peerCount } from './shape.js';

export interface NetworkOptions extends Partial<NetworkShape> {
  /** One process for each service. A resumed network keeps its last choice unless this is set. */
  readonly split?: boolean;
  /** Whether peers run hosted services. A resumed network keeps its last choice unless this is set. */
  readonly hosting?: boolean;
  /** The content of a `genesis.json`. The network's own validators replace its topology. */
  readonly genesis?: Uint8Array;
  readonly peerSettings?: PeerSettings;
  /** Postgres's, for a caller that brings its own data folder. Otherwise it is random. */
  readonly superuserPassword?: string;
  readonly signal?: AbortSignal;
}

/** Present from the first write until the network is saved: what lies beside it is ours to redo. */
const UNFINISHED_MARKER = '.unfinished';

/** Equal for two files that say the same, however they are spaced or encoded. */
export async function genesisDigest(genesis: Uint8Array): Promise<string> {
  const { formatManifest, parseManifest, withTopology } = await import('@iroha-ts/genesis');
  const canonical = blamingGenesis(() => formatManifest(withTopology(parseManifest(genesis), [])));
  return createHash('sha256').update(canonical).digest('hex');
}

function requireNoneOf(dir: string, paths: readonly string[]): void {
  const found = paths.find((path) => existsSync(join(dir, path)));
  if (found === undefined) return;
  const message = `${dir} holds no local network, and its ${found} is in the way; choose another --dir`;
  throw new LocalnetError('bad_folder', message);
}

/**
 * Writes a new network's keys, genesis and configuration, and starts nothing. Resolves to false if
 * the folder turns out to hold a network already. Whatever can be refused is refused before the
 * first write, and an interrupted call can be repeated.
 */
export async function createNetworkFolder(
  folder: string,
  options: NetworkOptions,
): Promise<boolean> {
  const dir = resolve(folder);
  const { genesis, signal } = options;
  const shape = completeShape(options);
  if (options.hosting) requireHostingPlanes(shape);
  const network = new LocalNetwork(dir, {
    shape,
    split: options.split ?? false,
    genesisDigest: genesis === undefined ? null : await genesisDigest(genesis),
    superuserPassword: options.superuserPassword ?? newSecret(),
    passwords: Array.from({ length: peerCount(shape) }, () => ({
      postgres: newSecret(),
      nats: newSecret(),
    })),
  });
  await network.requireFreePorts(network, 'free it or choose another --base-port');
  for (const backend of network.backends) await backend.checkBinary(signal);
  // Only a new network needs the ledger and the signing libraries, which are slow to load.
  const { networkFiles } = await import('./network-files.js');
  const files = networkFiles(network, options);

  const create = (): Promise<boolean> => {
    if (readSavedNetwork(dir) !== undefined) return Promise.resolve(false);
    const marker = join(dir, UNFINISHED_MARKER);
    if (!existsSync(marker)) requireNoneOf(dir, [...files.keys(), 'postgres', 'nats']);
    writePrivateFile(marker, '');
    for (const [path, content] of files) writePrivateFile(join(dir, path), content);
    saveNetwork(dir, network.saved);
    rmSync(marker);
    return Promise.resolve(true);
  };
  return withNetworkLock(dir, create, signal);
}
