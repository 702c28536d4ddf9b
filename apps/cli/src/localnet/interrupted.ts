import { constants } from 'node:os';
import { inform } from '../terminal/output.js';

/** Reports work that a signal cut short, with the exit code that a shell gives to that signal. */
export function reportInterruption(signal: AbortSignal): void {
  inform('Interrupted.');
  process.exitCode = 128 + constants.signals[signal.reason as NodeJS.Signals];
}
