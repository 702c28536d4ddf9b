import { CodedError } from '@iroha-ts/codec';

export type DaErrorCode =
  | 'invalid_signature'
  | 'invalid_payload'
  | 'decompression_bomb'
  | 'invalid_metadata'
  | 'invalid_offset'
  | 'too_few_shards'
  | 'inconsistent_blob';

export class DaError extends CodedError<DaErrorCode> {}
