import type { JsonValue } from '@iroha-ts/codec';
import type {
  AccountId,
  AssetDefinitionId,
  AssetId,
  DomainId,
  Name,
  NftId,
  Numeric,
} from '@iroha-ts/model';

/** Syscalls, entry points and stored state name a type by its place here, so only append. */
export const VALUE_TYPES = [
  'int',
  'bool',
  'string',
  'bytes',
  'Numeric',
  'Json',
  'Name',
  'AccountId',
  'AssetDefinitionId',
  'AssetId',
  'NftId',
  'DomainId',
] as const;
export type ValueType = (typeof VALUE_TYPES)[number];

export interface Values {
  int: bigint;
  bool: boolean;
  string: string;
  bytes: Uint8Array;
  Numeric: Numeric;
  Json: JsonValue;
  Name: Name;
  AccountId: AccountId;
  AssetDefinitionId: AssetDefinitionId;
  AssetId: AssetId;
  NftId: NftId;
  DomainId: DomainId;
}

export type Value<Type extends ValueType = ValueType> = {
  [T in Type]: { readonly type: T; readonly value: Values[T] };
}[Type];

/** A register holds an int or a bool itself, and a pointer to anything else. */
export type PointerType = Exclude<ValueType, 'int' | 'bool'>;
export type PointerValue = Value<PointerType>;

export const MAX_VALUE_BYTES = 1024 * 1024;
export const MIN_INT = -(2n ** 63n);
export const MAX_INT = 2n ** 63n - 1n;

/** About the bytes that a value takes. The parts of a JSON tree are counted as they are made. */
export function sizeOf(held: Value): number {
  if (held.type === 'AssetId') return held.value.account.length + 64;
  if (held.type === 'Numeric') return 72;
  if (held.type === 'bytes') return held.value.length;
  return held.type !== 'Json' && typeof held.value === 'string' ? held.value.length : 8;
}
