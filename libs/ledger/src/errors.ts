import { CodedError } from '@iroha-ts/codec';
import type { RejectionCode } from '@iroha-ts/model';

export type BlockRule =
  | 'link'
  | 'time'
  | 'proposer'
  | 'contents'
  | 'limits'
  | 'sections'
  | 'evidence'
  | 'transaction'
  | 'genesis';

/** No honest validator votes for this block. Every peer at the same state says the same. */
export class InvalidBlockError extends CodedError<'invalid_block'> {
  constructor(
    readonly rule: BlockRule,
    message: string,
    details: Readonly<Record<string, unknown>> = {},
  ) {
    super('invalid_block', message, { rule, ...details });
  }
}

/** Stored state that cannot be used: damaged, incomplete, or written by a later release. */
export class StateError extends CodedError<'corrupt_state'> {
  constructor(message: string, options?: ErrorOptions) {
    super('corrupt_state', message, {}, options);
  }
}

/** Thrown by an instruction. Its transaction stays in the block and changes nothing. */
export class RejectionError extends CodedError<RejectionCode> {}
