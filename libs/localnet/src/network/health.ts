import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { LocalnetError } from '../errors.js';
import type { PeerProcess } from './peer-processes.js';

export type Probe = 'livez' | 'readyz';

const PROBE_TIMEOUT_MS = 5000;
const NO_ANSWER = 'not answering';

function problemAt(url: string): Promise<string | undefined> {
  return new Promise((resolve) => {
    const options = { agent: false, signal: AbortSignal.timeout(PROBE_TIMEOUT_MS) };
    get(url, options, (response) => {
      text(response)
        .then((body) => {
          if (response.statusCode === 200) resolve(undefined);
          else resolve((JSON.parse(body) as { message?: string }).message ?? NO_ANSWER);
        })
        .catch(() => resolve(NO_ANSWER));
    }).on('error', () => resolve(NO_ANSWER));
  });
}

/** What a process is waiting for, or undefined once all of its services pass the probe. */
export async function problemOf(member: PeerProcess, probe: Probe): Promise<string | undefined> {
  // Torii waits for the others and Kura for none, so the last one's problem is nearest the cause.
  for (const url of member.healthUrls.toReversed()) {
    const problem = await problemAt(`${url}/${probe}`);
    if (problem !== undefined) return problem;
  }
  return undefined;
}

export interface HealthWait {
  readonly probe: Probe;
  readonly timeoutMs: number;
  /** Throws if waiting has become pointless. */
  readonly check: () => void;
}

/** Waits for every process to pass. Gives the first that has not when time runs out. */
export async function awaitHealth(
  members: readonly PeerProcess[],
  { probe, timeoutMs, check }: HealthWait,
): Promise<LocalnetError | undefined> {
  const deadline = performance.now() + timeoutMs;
  for (const member of members) {
    while (true) {
      const problem = await problemOf(member, probe);
      check();
      if (problem === undefined) break;
      if (performance.now() > deadline) {
        return new LocalnetError('start_failed', `${member.name} is still ${problem}`);
      }
      await sleep(100);
    }
  }
  return undefined;
}
