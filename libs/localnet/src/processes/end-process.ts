import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, LocalnetError } from '../errors.js';
import { childrenOf, isAlive, type ProcessIdentity } from './identity.js';

/** Longer than the 20 seconds that a service gives its own drain. */
const DRAIN_TIMEOUT_MS = 25_000;
const KILL_TIMEOUT_MS = 15_000;

function signal(target: ProcessIdentity, name: NodeJS.Signals): void {
  if (!isAlive(target)) return;
  try {
    process.kill(target.pid, name);
  } catch (error) {
    if (errorCode(error) === 'ESRCH') return;
    throw new LocalnetError('stop_failed', `process ${target.pid} belongs to another user`);
  }
}

async function endsWithin(targets: ProcessIdentity[], timeoutMs: number): Promise<boolean> {
  const deadline = performance.now() + timeoutMs;
  while (targets.some(isAlive)) {
    if (performance.now() > deadline) return false;
    await sleep(20);
  }
  return true;
}

/** SIGKILL for a process and its children. Resolves once all are gone. */
export async function killProcess(target: ProcessIdentity): Promise<void> {
  // Postgres puts each child in a process group of its own, so they are found by parent, and the
  // parent is frozen first so that it forks no more.
  signal(target, 'SIGSTOP');
  const family = [target, ...childrenOf(target)];
  for (const member of family) signal(member, 'SIGKILL');
  if (!(await endsWithin(family, KILL_TIMEOUT_MS))) {
    throw new LocalnetError('stop_failed', `process ${target.pid} did not end after SIGKILL`);
  }
}

/** Asks a process to drain, and kills it if it takes too long. */
export async function stopProcess(target: ProcessIdentity, request: NodeJS.Signals): Promise<void> {
  signal(target, request);
  // A paused process acts on no signal but SIGKILL until it runs again.
  signal(target, 'SIGCONT');
  if (!(await endsWithin([target], DRAIN_TIMEOUT_MS))) await killProcess(target);
}
