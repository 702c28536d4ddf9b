import { CodedError } from '@iroha-ts/codec';

export type GenesisErrorCode =
  /** The manifest is malformed, or its block would fail. */
  | 'invalid_manifest'
  /** The manifest asks for a feature that this release lacks. */
  | 'unsupported'
  /** The signed block is damaged, or is not what its signature vouches for. */
  | 'invalid_genesis'
  | 'wrong_genesis_key';

export class GenesisError extends CodedError<GenesisErrorCode> {
  /** `path` is the place in the manifest, such as `transactions[0].instructions[2]`, or empty. */
  constructor(
    code: GenesisErrorCode,
    readonly path: string,
    reason: string,
  ) {
    super(code, path === '' ? reason : `${path}: ${reason}`, { path });
  }
}

export function invalidManifest(path: string, reason: string): GenesisError {
  return new GenesisError('invalid_manifest', path, reason);
}
