import { CodedError } from '@iroha-ts/codec';

export type SoradnsErrorCode = 'invalid_gar' | 'invalid_attestation' | 'invalid_directory';

export class SoradnsError extends CodedError<SoradnsErrorCode> {}

export function invalidDirectory(reason: string): SoradnsError {
  return new SoradnsError('invalid_directory', `the directory is not valid: ${reason}`);
}
