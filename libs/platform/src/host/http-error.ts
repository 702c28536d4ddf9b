import { CodedError } from '@iroha-ts/codec';

/** A refusal that is sent as `{ code, message, ...details }`. */
export class HttpError extends CodedError {
  constructor(
    readonly status: number,
    code: string,
    message: string,
    details: Readonly<Record<string, unknown>> = {},
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    // A refusal is an answer and not a fault. Under overload its stack would be most of its cost.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(code, message, details);
    Error.stackTraceLimit = stackTraceLimit;
  }
}
