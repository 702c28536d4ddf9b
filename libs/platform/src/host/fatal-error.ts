import { CodedError } from '@iroha-ts/codec';

export const ExitCode = {
  drained: 0,
  crash: 1,
  /** Starting again will not help until the operator changes something. */
  configuration: 2,
} as const;

/** A reason to stop the process. Thrown from a service's `run`, it sets the exit code. */
export class FatalError extends CodedError {
  constructor(
    reason: string,
    message: string,
    readonly exitCode: number = ExitCode.crash,
  ) {
    super(reason, message);
  }
}
