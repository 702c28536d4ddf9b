import { type AnyType, type Comparator, type Infer, Type, type Variant } from './type.js';

export type Fields = Readonly<Record<string, AnyType>>;
export type StructValue<F extends Fields> = { readonly [Name in keyof F]: Infer<F[Name]> };

/** Fields go on the wire in the order that they are written here. */
export function struct<F extends Fields>(fields: F): Type<StructValue<F>> {
  return new Type({
    kind: 'struct',
    fields: orderedEntries(fields).map(([name, type]) => ({ name, type })),
  });
}

/** A one-field struct on the wire. Code and JSON see only what it wraps. */
export function wrapper<T>(inner: Type<T>): Type<T> {
  return new Type({ kind: 'wrapper', inner });
}

/** Null stands for none, so the inner type may not use null. JSON may leave such a field out. */
export function option<T extends object | string | number | bigint | boolean>(
  inner: Type<T>,
): Type<T | null> {
  return new Type({ kind: 'option', inner });
}

interface Bound {
  /** The most elements. Input is refused on its count, before any element is read. */
  readonly max?: number;
}

export function vec<T>(element: Type<T>, { max = Infinity }: Bound = {}): Type<readonly T[]> {
  return new Type({ kind: 'vec', element, max });
}

/** Strictly ascending on the wire. Encoding and reading JSON sort it, and refuse a repeat. */
export function sortedSet<T>(
  element: Type<T>,
  compare: Comparator<T>,
  bound: Bound = {},
): Type<readonly T[]> {
  return new Type({
    kind: 'set',
    list: vec(element, bound),
    compare: compare as Comparator<unknown>,
  });
}

interface MapOptions extends Bound {
  /** Norito gives each entry a length of its own, around its key and value. */
  readonly paired?: boolean;
}

/** Keys ascend strictly on the wire. In JSON it is an object, so a key's form must be a string. */
export function sortedMap<K, V>(
  key: Type<K>,
  value: Type<V>,
  compare: Comparator<K>,
  { max = Infinity, paired = false }: MapOptions = {},
): Type<ReadonlyMap<K, V>> {
  return new Type({
    kind: 'map',
    key,
    value,
    compare: compare as Comparator<unknown>,
    max,
    paired,
  });
}

/** Declares an enum variant that carries nothing. */
export const unit = null;

export type Variants = Readonly<Record<string, AnyType | Fields | typeof unit>>;

type Tagged<Kind, Value> = [Value] extends [never]
  ? never
  : { readonly kind: Kind; readonly value: Value };

export type EnumValue<V extends Variants> = {
  [Kind in keyof V]: V[Kind] extends AnyType
    ? Tagged<Kind, Infer<V[Kind]>>
    : V[Kind] extends Fields
      ? Tagged<Kind, StructValue<V[Kind]>>
      : { readonly kind: Kind };
}[keyof V];

/**
 * A tagged union, `{ kind: 'A', value }` in code and `{ "A": value }` or `"A"` in JSON. A variant's
 * index is its position here, so add variants only at the end.
 */
export function enumeration<V extends Variants>(variants: V): Type<EnumValue<V>> {
  return new Type({
    kind: 'enum',
    variants: orderedEntries<Variants[string]>(variants).map(([name, declared]): Variant => {
      if (declared === unit) return { name, type: null, inline: false };
      if (declared instanceof Type) return { name, type: declared, inline: false };
      return { name, type: struct(declared), inline: true };
    }),
  });
}

/** An enum of unit variants, whose values are the plain names. Add names only at the end. */
export function unitEnum<const Name extends string>(names: readonly Name[]): Type<Name> {
  return new Type({ kind: 'unitEnum', names });
}

export interface BoxEntry<T = unknown> {
  /** Selects the variant on the wire. */
  readonly id: string;
  /** Gives the schema hash of the variant's frame. */
  readonly typeName: string;
  readonly type: Type<T>;
}

export type BoxedValue<R extends Readonly<Record<string, BoxEntry>>> = {
  [Kind in keyof R]: Tagged<Kind, Infer<R[Kind]['type']>>;
}[keyof R];

/**
 * An open union. Code and JSON see an enum; Norito holds an id and then a whole frame of the
 * variant, with fixed lengths. `noun` names what it holds when an id is unknown.
 */
export function boxed<R extends Readonly<Record<string, BoxEntry>>>(
  noun: string,
  registry: R,
): Type<BoxedValue<R>> {
  const variants = Object.entries(registry).map(([name, entry]) => ({
    ...entry,
    name,
    inline: false,
  }));
  return new Type({ kind: 'boxed', noun, variants });
}

/** JavaScript lists integer keys first, which would silently reorder the wire. */
function orderedEntries<T>(declared: Readonly<Record<string, T>>): [string, T][] {
  const entries = Object.entries(declared);
  for (const [name] of entries) {
    if (!/^[A-Za-z]/.test(name)) throw new TypeError(`"${name}" must start with a letter`);
  }
  return entries;
}
