import { inspectProcess, isAlive, type ProcessIdentity } from './identity.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const WATCH_INTERVAL_MS = 250;

/** The npm that runs this command, and the shell between them if there is one. */
function npmAncestors(): ProcessIdentity[] {
  const parent = inspectProcess(process.ppid);
  if (parent === undefined) return [];
  if (parent.command.startsWith('npm')) return [parent];
  const grandparent = inspectProcess(parent.parent);
  const isShell = /(^|\/)(ba|da|z)?sh$/.test(parent.command);
  return isShell && grandparent?.command.startsWith('npm') ? [parent, grandparent] : [];
}

/**
 * Aborts when the user wants this command to end, with the signal's name as the reason. From here
 * on no such signal ends the process, however often it comes, so that clean-up can finish. npm
 * passes on only some signals, and only as far as its shell, so its death counts as a hang-up.
 */
export function watchForInterruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of SIGNALS) process.on(name, () => controller.abort(name));
  // A terminal that has hung up fails every write.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  const ancestors = npmAncestors();
  setInterval(() => {
    if (!ancestors.every(isAlive)) controller.abort('SIGHUP');
  }, WATCH_INTERVAL_MS).unref();
  return controller.signal;
}
