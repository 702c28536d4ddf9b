/** The project's base error. Its code and details survive a process boundary as plain data. */
export class CodedError<Code extends string = string> extends Error {
  readonly code: Code;
  readonly details: Readonly<Record<string, unknown>>;

  constructor(
    code: Code,
    message: string,
    details: Readonly<Record<string, unknown>> = {},
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = new.target.name;
    this.code = code;
    this.details = details;
  }
}

export type CodecErrorCode =
  /** The input ends before the value does. */
  | 'truncated'
  | 'trailing_bytes'
  /** The value is sound, but this is not its one encoding. */
  | 'non_canonical'
  | 'invalid_value'
  | 'invalid_text'
  | 'limit_exceeded'
  | 'invalid_frame'
  /** A sound frame of another type or version. */
  | 'wrong_schema'
  | 'json_syntax'
  /** A feature of the format that this release knows by name and refuses. */
  | 'unsupported';

/** Bad input to a decoder or parser, or a value that an encoder cannot represent. */
export class CodecError extends CodedError<CodecErrorCode> {
  /** What is wrong, without the path. */
  readonly reason: string;
  /** Where the bad field is, such as `payload.executable.Instructions[0]`. Empty at the root. */
  path = '';

  constructor(code: CodecErrorCode, reason: string, details?: Readonly<Record<string, unknown>>) {
    super(code, reason, details);
    this.reason = reason;
  }
}

/**
 * Puts a field name or index in front of an error's path, as the error unwinds; so the path costs
 * nothing while input is good. Another library's coded error (a bad key, say) becomes a CodecError.
 */
export function withPath(error: unknown, segment: string | number): unknown {
  const failure = asCodecError(error);
  if (!(failure instanceof CodecError)) return failure;
  const head = pathSegment(segment);
  const joint = failure.path === '' || failure.path.startsWith('[') ? '' : '.';
  failure.path = head + joint + failure.path;
  failure.message = `${failure.path}: ${failure.reason}`;
  return failure;
}

/** Turns any coded error into a CodecError. Programming errors pass through untouched. */
export function asCodecError(error: unknown): unknown {
  if (error instanceof CodecError || !(error instanceof CodedError)) return error;
  const { code, message, details } = error as CodedError;
  const mapped = code.startsWith('unsupported') ? 'unsupported' : 'invalid_value';
  return new CodecError(mapped, message, { ...details, cause: code });
}

function pathSegment(segment: string | number): string {
  if (typeof segment === 'number') return `[${segment}]`;
  return /^[A-Za-z_]\w{0,63}$/.test(segment) ? segment : `[${quote(segment)}]`;
}

/** Users' text made fit for a message: quoted, cut short, with no control characters. */
export function quote(text: string, maxLength = 80): string {
  const shown = text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
  return JSON.stringify(shown).replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
