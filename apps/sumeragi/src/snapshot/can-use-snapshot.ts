import type { PublicKey } from '@iroha-ts/crypto';
import { isUnavailable, OutageLog, retry, type ServiceContext } from '@iroha-ts/platform';
import { NatsError } from 'nats';
import type { Journal } from '../queue/journal.js';

/** Whether a peer at genesis that is set to start from a snapshot can do so. It logs why not. */
export async function canUseSnapshot(
  { log, signal }: ServiceContext,
  trusted: readonly PublicKey[],
  journal: Journal,
): Promise<boolean> {
  if (trusted.length === 0) {
    log.warn('no snapshot is taken, since trusted_peers names no other peer');
    return false;
  }
  const hasAccepted = await retry(() => holdsTransactions(journal), {
    signal,
    retryable: (error) => isUnavailable(error) || error instanceof NatsError,
    onFailure: new OutageLog(log, 'the queue journal').failed,
  });
  // One that was applied in a skipped block would be reported as expired.
  if (hasAccepted) log.warn('no snapshot is taken, since accepted transactions await their status');
  return !hasAccepted;
}

async function holdsTransactions(journal: Journal): Promise<boolean> {
  for await (const { envelopes } of journal.takeOver()) if (envelopes.length > 0) return true;
  return false;
}
