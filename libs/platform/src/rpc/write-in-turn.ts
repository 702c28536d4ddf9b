import type { Writable } from 'node:stream';

/**
 * Writes one message, and waits until the connection has taken it. A stream of objects would
 * otherwise hold sixteen, whatever their size. False once the call has ended.
 */
export async function writeInTurn(
  stream: Writable,
  message: unknown,
  ended: AbortSignal,
): Promise<boolean> {
  const isOpen = (): boolean => !ended.aborted;
  if (!isOpen()) return false;
  await new Promise<void>((resolve) => {
    const done = (): void => {
      ended.removeEventListener('abort', done);
      resolve();
    };
    ended.addEventListener('abort', done);
    stream.write(message, done);
  });
  return isOpen();
}
