import { errorMessage, FatalError, type ServiceContext } from '@iroha-ts/platform';

/** Lets work run on. Outages are retried inside it, so a failure stops the process. */
export function inBackground(context: ServiceContext, work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    if (context.signal.aborted) return;
    if (error instanceof FatalError) {
      context.fatal(error.code, error.message, error.exitCode);
      return;
    }
    context.log.error({ err: error }, 'background work failed');
    context.fatal('crashed', errorMessage(error));
  });
}

/** Repeats `step` until the service stops. */
export function every(context: ServiceContext, intervalMs: number, step: () => void): void {
  if (context.signal.aborted) return;
  const timer = setInterval(step, intervalMs);
  context.signal.addEventListener('abort', () => clearInterval(timer));
}
