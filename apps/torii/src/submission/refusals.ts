import { Admission, type QueueDepth } from '@iroha-ts/contracts';
import type { Hash } from '@iroha-ts/crypto';
import { HttpError } from '@iroha-ts/platform';

const RETRY_AFTER_SECONDS = 1;

export function tooLarge(message: string): HttpError {
  return new HttpError(413, 'too_large', message);
}

export function duplicate(
  hash: Hash,
  state: 'queued' | 'committed',
  committedAs = hash,
): HttpError {
  const message = `this signed payload is already ${state}; ask for its status`;
  const twin = committedAs !== hash && { committed_as: committedAs };
  return new HttpError(409, 'duplicate_transaction', message, { hash, state, ...twin });
}

export function queueFull(
  code: 'queue_full' | 'account_queue_full',
  message: string,
  queue: QueueDepth | undefined,
): HttpError {
  const details = {
    queue: queue && {
      state: queue.saturated ? 'saturated' : 'healthy',
      queued: queue.depth,
      capacity: queue.capacity,
      saturated: queue.saturated,
    },
    retry_after_seconds: RETRY_AFTER_SECONDS,
  };
  return new HttpError(429, code, message, details, { 'retry-after': `${RETRY_AFTER_SECONDS}` });
}

/** The answer to a transaction that Sumeragi did not take, and that is neither late nor committed. */
export function refusalOf(admission: Admission, hash: Hash, queue: QueueDepth | undefined): Error {
  switch (admission) {
    case Admission.ADMISSION_ALREADY_QUEUED:
      return duplicate(hash, 'queued');
    case Admission.ADMISSION_FROM_THE_FUTURE:
      return new HttpError(400, 'transaction_from_future', "it is dated after this peer's clock", {
        hash,
      });
    case Admission.ADMISSION_QUEUE_FULL:
      return queueFull('queue_full', "this peer's queue is full", queue);
    case Admission.ADMISSION_ACCOUNT_QUEUE_FULL:
      return queueFull(
        'account_queue_full',
        'this account has too many transactions queued',
        queue,
      );
    case Admission.ADMISSION_TOO_LARGE:
      return tooLarge('the transaction is larger than the queue takes');
    default:
      return new Error(`sumeragi gave the unknown admission ${admission}`);
  }
}
