import { setTimeout as sleep } from 'node:timers/promises';
import { bringDown, FOREGROUND } from './control.js';
import { LocalNetwork, namesOf } from './local-network.js';

const WATCH_INTERVAL_MS = 250;

export interface ForegroundOptions {
  /** Aborting stops every process of the network, whoever started it. */
  readonly signal: AbortSignal;
  /** Told when a process stops or starts again. Nothing is restarted from here. */
  readonly onChange: (name: string, running: boolean) => void;
}

/**
 * Ties a running network to this process. It ends `stopped` after an abort, and `released` when
 * another command has brought the network down or taken it over.
 */
export async function holdInForeground(
  dir: string,
  { signal, onChange }: ForegroundOptions,
): Promise<'stopped' | 'released'> {
  const network = LocalNetwork.open(dir);
  const { processes } = network;
  const running = new Map(namesOf(network).map((name) => [name, true]));
  processes.record(FOREGROUND, process.pid);
  while (!signal.aborted) {
    if (processes.find(FOREGROUND)?.pid !== process.pid) return 'released';
    for (const [name, wasRunning] of running) {
      if (network.isRunning(name) === wasRunning) continue;
      running.set(name, !wasRunning);
      onChange(name, !wasRunning);
    }
    await sleep(WATCH_INTERVAL_MS);
  }
  await bringDown(dir);
  return 'stopped';
}
