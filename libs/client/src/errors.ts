import { CodedError } from '@iroha-ts/codec';

export type ClientErrorCode =
  | 'bad_option'
  /** No connection was made, so nothing was sent. */
  | 'unreachable'
  /** A request may have arrived, but no answer did. */
  | 'no_answer'
  /** The answer is not one that Torii gives. */
  | 'bad_response'
  /** Time ran out, and the transaction may yet be applied. Ask for its status; do not sign anew. */
  | 'outcome_unknown'
  | 'rejected'
  | 'expired';

export class ClientError extends CodedError<ClientErrorCode> {}

/** A refusal by Torii, with Torii's own code, such as `wrong_chain` or `queue_full`. */
export class ToriiError extends CodedError {
  constructor(
    readonly status: number,
    code: string,
    message: string,
    details: Readonly<Record<string, unknown>> = {},
    readonly retryAfterMs?: number,
  ) {
    super(code, message, details);
  }
}

/** Whether the same request may succeed later. */
export function isTransient(error: unknown): error is ClientError | ToriiError {
  if (error instanceof ToriiError) {
    // 501 is a plane that the peer does not run.
    return [408, 429].includes(error.status) || (error.status >= 500 && error.status !== 501);
  }
  return error instanceof ClientError && ['unreachable', 'no_answer'].includes(error.code);
}

/** Whether a transaction may have been accepted although submitting it failed in this way. */
export function mayHaveArrived(error: ClientError | ToriiError): boolean {
  return error instanceof ToriiError ? error.status >= 500 : error.code !== 'unreachable';
}
