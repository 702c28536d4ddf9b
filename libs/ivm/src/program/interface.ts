import {
  boundedString,
  checked,
  CodecError,
  type Infer,
  option,
  quote,
  struct,
  type Type,
  u32,
  unitEnum,
  vec,
} from '@iroha-ts/codec';
import { ownFrame } from '@iroha-ts/model';
import { VALUE_TYPES } from '../values/value.js';

export const MAX_ENTRY_POINTS = 256;
export const MAX_FIELD_DEPTH = 8;

/** Where arguments and results go, in order. r30 is unused, and r31 is the stack pointer. */
export const ARGUMENT_REGISTERS: readonly number[] = Array.from({ length: 64 }, (_, index) =>
  index < 20 ? 10 + index : 12 + index,
);

function matching(pattern: RegExp): Type<string> {
  return checked(boundedString(1024), (text: string) => {
    if (pattern.test(text)) return text;
    throw new CodecError('invalid_value', `${quote(text)} is not an identifier`);
  });
}

const Identifier = matching(/^\w{1,64}$/);
const Path = matching(new RegExp(`^(\\w{1,64}(\\.\\w{1,64}){0,${MAX_FIELD_DEPTH}})?$`));

/** One register's value. A struct's fields have dotted names, and a lone result has none. */
const Field = struct({ name: Path, type: unitEnum(VALUE_TYPES) });
export type Field = Infer<typeof Field>;
const Fields = vec(Field, { max: ARGUMENT_REGISTERS.length });

const EntryPoint = struct({
  name: Identifier,
  kind: unitEnum(['Public', 'View', 'Init']),
  params: Fields,
  /** The result's type, as the source names it. */
  returns: option(Identifier),
  results: Fields,
  /** A token that the caller must hold. */
  permission: option(Identifier),
  /** The index of its first instruction. */
  word: u32,
});
export type EntryPoint = Infer<typeof EntryPoint>;

const ContractInterface = struct({
  name: matching(/^\w{0,64}$/),
  entry_points: vec(EntryPoint, { max: MAX_ENTRY_POINTS }),
});
export type ContractInterface = Infer<typeof ContractInterface>;
export const ContractInterfaceFrame = ownFrame('ContractInterface', ContractInterface);
