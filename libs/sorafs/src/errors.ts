import { CodedError } from '@iroha-ts/codec';

export type SorafsErrorCode =
  | 'invalid_cid'
  | 'invalid_path'
  | 'invalid_plan'
  | 'invalid_archive'
  | 'invalid_manifest'
  | 'invalid_envelope'
  | 'invalid_token'
  | 'unsupported_chunker'
  | 'limit_exceeded'
  /** An archive or a plan is sound, but is not the one that the manifest describes. */
  | 'manifest_mismatch'
  | 'corrupt_chunk'
  | 'source_changed'
  | 'fetch_failed';

export class SorafsError extends CodedError<SorafsErrorCode> {}

export function checkCount(count: number, max: number, noun: string): void {
  if (count > max) {
    throw new SorafsError('limit_exceeded', `an archive holds at most ${max} ${noun}`, { max });
  }
}
