import { CodedError } from '@iroha-ts/codec';

export type Property =
  | 'agreement'
  | 'double_signature'
  | 'lock'
  | 'abstention'
  | 'durability'
  | 'validity'
  | 'evidence'
  | 'halt'
  | 'progress'
  | 'idleness';

/** A property of consensus that a run has broken. */
export class Violation extends CodedError<Property> {}

export function demand(holds: boolean, property: Property, message: string): void {
  if (!holds) throw new Violation(property, message);
}
