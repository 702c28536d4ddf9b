import { resolve } from 'node:path';
import { LocalnetError } from '../errors.js';
import { createNetworkFolder, genesisDigest, type NetworkOptions } from './create-network.js';
import { awaitHealth } from './health.js';
import { switchHosting } from './hosting.js';
import { LocalNetwork, namesOf, withNetworkLock } from './local-network.js';
import type { ProgramLocator } from './peer-processes.js';
import { readSavedNetwork, saveNetwork } from './saved-network.js';
import { requireSameShape } from './shape.js';
import { Startup } from './start-processes.js';

export interface UpOptions extends NetworkOptions {
  readonly locate: ProgramLocator;
  /** Told how many processes of peers were started, before the wait for them begins. */
  readonly onLaunched?: (count: number) => void;
}

export interface UpResult {
  readonly resumed: boolean;
  /** The names of the processes that were not running before. */
  readonly started: readonly string[];
}

const READY_TIMEOUT_MS = 180_000;

async function requireResumable(network: LocalNetwork, options: NetworkOptions): Promise<void> {
  const { dir, saved } = network;
  requireSameShape(saved.shape, options, dir);
  if (
    options.genesis !== undefined &&
    (await genesisDigest(options.genesis)) !== saved.genesisDigest
  ) {
    throw new LocalnetError(
      'conflict',
      `${dir} holds a chain with another genesis; leave out --genesis to resume it, or choose another --dir`,
    );
  }
  if (options.peerSettings !== undefined) {
    throw new LocalnetError('conflict', `${dir} has its peer settings; edit its peer.toml files`);
  }
}

function withSplit(network: LocalNetwork, split: boolean | undefined): LocalNetwork {
  if (split === undefined || split === network.saved.split) return network;
  if (network.peers.some(({ name }) => network.isRunning(name))) {
    throw new LocalnetError(
      'conflict',
      `peers in ${network.dir} are running ${split ? 'without' : 'with'} --split; run iroha localnet down first`,
    );
  }
  saveNetwork(network.dir, { ...network.saved, split });
  return LocalNetwork.open(network.dir);
}

/**
 * Creates the network unless the folder holds one, starts those of its processes that are not
 * running, and resolves once all are ready. If it fails or is aborted, it stops what it started.
 */
export async function bringUp(folder: string, options: UpOptions): Promise<UpResult> {
  const dir = resolve(folder);
  const { signal, locate } = options;
  const created = readSavedNetwork(dir) === undefined && (await createNetworkFolder(dir, options));
  let startup: Startup | undefined;
  try {
    const launch = async (): Promise<[LocalNetwork, Startup]> => {
      const found = LocalNetwork.open(dir);
      if (!created) await requireResumable(found, options);
      if (!created && options.hosting !== undefined) switchHosting(found, options.hosting);
      const network = withSplit(found, options.split);
      startup = new Startup(network, network, signal);
      await startup.launch(locate);
      return [network, startup];
    };
    const [network, { check, missing }] = await withNetworkLock(dir, launch, signal);
    if (missing.peers.length > 0) options.onLaunched?.(missing.peers.length);
    const late = await awaitHealth(network.peers, {
      probe: 'readyz',
      timeoutMs: READY_TIMEOUT_MS,
      check,
    });
    if (late) throw new LocalnetError('start_failed', `${late.message} (see the logs in ${dir})`);
    return { resumed: !created, started: namesOf(missing) };
  } catch (error) {
    await startup?.undo();
    throw error;
  }
}
