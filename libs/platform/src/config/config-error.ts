import { CodedError } from '@iroha-ts/codec';

/** A start-up problem that the operator can fix. It is printed as one line and holds no secret. */
export class ConfigError extends CodedError {
  constructor(message: string) {
    super('bad_configuration', message);
  }
}
