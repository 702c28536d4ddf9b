import { CodedError } from '@iroha-ts/codec';

/** Something wrong in what a peer has stored. */
export class Finding extends Error {
  constructor(
    readonly height: number,
    problem: string,
  ) {
    super(problem);
  }
}

/** Turns a decoder's or a checker's refusal into a finding. `context` goes before its message. */
export function checking<T>(height: number, context: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof CodedError)) throw error;
    throw new Finding(height, context + error.message);
  }
}
