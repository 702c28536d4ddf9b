import { LocalnetError } from '../errors.js';
import type { Launched } from '../processes/process-table.js';
import { type LocalNetwork, namesOf, type Selection } from './local-network.js';
import { launchOf, type ProgramLocator } from './peer-processes.js';

export const FREE_THE_PORT = 'stop the program that holds it';

/** Starts the processes of a selection that are not running, and can take that back. */
export class Startup {
  /** What was not running to begin with. */
  readonly missing: Selection;
  private readonly launched = new Map<string, Launched>();

  /** The caller holds the network's lock from here until `launch` has ended. */
  constructor(
    private readonly network: LocalNetwork,
    private readonly selection: Selection,
    private readonly signal?: AbortSignal,
  ) {
    this.missing = network.notRunning(selection);
  }

  async launch(locate: ProgramLocator): Promise<void> {
    const { network, missing, signal } = this;
    const launches = missing.peers.map((member) => ({
      name: member.name,
      launch: launchOf(network.dir, member, locate),
    }));
    await network.requireFreePorts(missing, FREE_THE_PORT);
    // Also those that run: an interrupted start may have left a peer without its database.
    for (const backend of this.selection.backends) await backend.start(signal);
    for (const { name, launch } of launches) {
      signal?.throwIfAborted();
      this.launched.set(name, await network.processes.launch(name, launch));
    }
  }

  /** Throws if the start was aborted, or if one of the selected processes has ended. */
  readonly check = (): void => {
    this.signal?.throwIfAborted();
    const ended = namesOf(this.network.notRunning(this.selection))[0];
    if (ended === undefined) return;
    const failure = this.launched.get(ended)?.failure();
    throw failure ?? new LocalnetError('start_failed', `${ended} stopped during the start`);
  };

  async undo(): Promise<void> {
    await this.network.stop(this.missing);
  }
}
