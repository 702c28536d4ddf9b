import { CodedError } from '@iroha-ts/codec';

export type LocalnetErrorCode =
  | 'bad_option'
  | 'bad_folder'
  | 'bad_target'
  /** The options differ from those that the folder was created with. */
  | 'conflict'
  | 'folder_busy'
  | 'port_taken'
  | 'missing_binary'
  | 'start_failed'
  | 'stop_failed';

/** A failure of the local network. Its message is one line, fit to show as it is. */
export class LocalnetError extends CodedError<LocalnetErrorCode> {}

/** The code of a system error, such as `ENOENT`. */
export function errorCode(error: unknown): unknown {
  return (error as { code?: unknown } | null)?.code;
}

export function errorMessage(error: unknown): string {
  const message = (error as { message?: unknown } | null)?.message;
  return typeof message === 'string' ? message : String(error);
}

/** A manifest's errors start with a path inside it, so this says which file that is. */
export function blamingGenesis<T>(action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw new LocalnetError('bad_option', `--genesis: ${errorMessage(cause)}`, {}, { cause });
  }
}
