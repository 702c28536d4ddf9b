import { CodedError } from '@iroha-ts/codec';

export type CryptoErrorCode =
  | 'invalid_hash'
  | 'invalid_public_key'
  | 'invalid_private_key'
  | 'invalid_signature'
  | 'unsupported_algorithm';

/** Messages never repeat key material, so they are safe to log. */
export class CryptoError extends CodedError<CryptoErrorCode> {}
