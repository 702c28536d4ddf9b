import { CodedError } from '@iroha-ts/codec';

export type CliErrorCode =
  | 'bad_argument'
  | 'bad_configuration'
  | 'bad_file'
  | 'missing_binary'
  | 'not_found'
  | 'not_applied';

/** A mistake that the user can put right. */
export class CliError extends CodedError<CliErrorCode> {}

export function messageOf(error: unknown): string {
  const message = (error as { message?: unknown } | null)?.message;
  return typeof message === 'string' ? message : String(error);
}

/** Runs a parser, and puts the name of the flag, key or file in front of its complaint. */
export function reading<T>(what: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw new CliError('bad_argument', `${what}: ${messageOf(error)}`);
  }
}
