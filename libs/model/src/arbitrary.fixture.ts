// Random values of any declared type, so that a new field or variant is tested without more code.
import { type AnyType, CodedError, MAX_U64, type Shape, toHex, type Type } from '@iroha-ts/codec';
import { publicKeyFrom } from '@iroha-ts/crypto';
import fc from 'fast-check';
import * as model from './index.js';

type Arbitrary = fc.Arbitrary<unknown>;

const bytesOf = (length: number) => fc.uint8Array({ minLength: length, maxLength: length });
const label = fc.stringMatching(/^[a-z][a-z0-9_]{0,8}$/);
const name = fc.oneof(
  label,
  fc.constantFrom('é', 'バラ', '🌹', '\uffe5', '__proto__', '10', 'a.b'),
);

const publicKey = fc.oneof(
  bytesOf(32).map((bytes) => publicKeyFrom('ed25519', bytes)),
  bytesOf(33).map((bytes) => publicKeyFrom('secp256k1', bytes)),
  bytesOf(48).map((bytes) => publicKeyFrom('bls_normal', bytes)),
);
const members = fc.uniqueArray(
  fc.record({ public_key: publicKey, weight: fc.integer({ min: 1, max: 0xffff }) }),
  { minLength: 1, maxLength: 3, selector: (member) => member.public_key },
);

/** Types whose checks random fields would seldom pass, by the name of their declaration. */
const NAMED: Record<string, Arbitrary> = {
  Name: name,
  SoradnsName: label.map((text) => `${text.replaceAll('_', '-')}.sora`),
  SoracloudName: label,
  ServiceVersion: label,
  BindingName: label,
  PublicKey: publicKey,
  AccountId: fc.oneof(
    publicKey,
    members.map((list) => model.multisigAccountId(1, list)),
  ),
  DomainId: fc.tuple(label, label).map((labels) => labels.join('.')),
  AssetAlias: fc.tuple(name, label, label).map(([a, b, c]) => `${a}#${b}.${c}`),
  AccountAlias: fc.record({
    label: name,
    domain: fc.option(label),
    dataspace: fc.bigInt(0n, MAX_U64),
  }),
  AssetDefinitionId: fc.uuid({ version: 4 }).map((uuid) => uuid.replaceAll('-', '')),
  Uaid: bytesOf(31).map((bytes) => `${toHex(bytes)}01`),
  Catalog: fc
    .uniqueArray(
      label.filter((alias) => alias !== 'universal'),
      { maxLength: 2 },
    )
    .map((aliases) => ({
      dataspaces: aliases.map((alias, id) => ({ id: BigInt(id), alias, description: null })),
      lanes: aliases.map((alias, id) => ({
        id,
        alias,
        dataspace: BigInt(id),
        description: alias,
        proof_scheme: id === 0 ? 'merkle_sha256' : 'kzg_bls12_381',
      })),
    })),
  DaPolicy: fc
    .record({ max_blob_bytes: fc.nat(model.MAX_DA_BLOB_BYTES), shared_pool_bytes: fc.maxSafeNat() })
    .map((fields) => ({ ...model.DEFAULT_DA_POLICY, ...fields })),
  Filter: label.map((field) => ({ op: 'eq', args: [field, field] })),
  Logo: label.map((path) => `sorafs://${path}`),
  NumericSpec: fc.record({ scale: fc.option(fc.nat(model.MAX_SCALE)) }),
  Json: fc.jsonValue({ maxDepth: 2 }).map((value) => model.jsonOf(value ?? 0)),
  Numeric: fc.record({
    mantissa: fc.oneof(fc.bigInt(0n, 70_000n), fc.bigInt(0n, model.MAX_MANTISSA)),
    scale: fc.nat(model.MAX_SCALE),
  }),
};

export function arbitraryOf<T>(type: Type<T>): fc.Arbitrary<T> {
  return build(type, 2) as fc.Arbitrary<T>;
}

/** Such as `Log` and `Mint.Asset`: an enum's variants, and those of the enums directly in them. */
export function variantNames({ shape }: AnyType, depth = 2): string[] {
  if (shape.kind === 'named' || shape.kind === 'json') return variantNames(shape.inner, depth);
  if (depth === 0 || (shape.kind !== 'enum' && shape.kind !== 'boxed')) return [];
  return shape.variants.flatMap(({ name: kind, type }) => {
    const inner = type ? variantNames(type, depth - 1) : [];
    return inner.length === 0 ? kind : inner.map((each) => `${kind}.${each}`);
  });
}

/** Undefined for a type that has no values, or that would recur more than `depth` times. */
function build({ shape }: AnyType, depth: number): Arbitrary | undefined {
  const inner = (type: AnyType) => build(type, depth);
  switch (shape.kind) {
    case 'option':
      return fc.option(inner(shape.inner) ?? fc.constant(null), { freq: 2 });
    case 'vec': {
      const element = inner(shape.element);
      return element ? fc.array(element, { maxLength: Math.min(shape.max, 2) }) : fc.constant([]);
    }
    case 'set':
      return inner(shape.list)?.map((list) => distinct(list as unknown[], shape.compare));
    case 'map': {
      const entry = fc.tuple(inner(shape.key) as Arbitrary, inner(shape.value) as Arbitrary);
      return fc
        .array(entry, { maxLength: 2 })
        .map((entries) => new Map(distinct(entries, ([a], [b]) => shape.compare(a, b))));
    }
    case 'struct':
      return fc.record(
        Object.fromEntries(
          shape.fields.map((field) => [field.name, inner(field.type) as Arbitrary]),
        ),
      );
    case 'enum':
    case 'boxed':
      return fc.oneof(
        ...shape.variants.flatMap(({ name: kind, type }): Arbitrary | [] =>
          type ? (inner(type)?.map((value) => ({ kind, value })) ?? []) : fc.constant({ kind }),
        ),
      );
    case 'lazy':
      return depth > 0 ? build(shape.resolve(), depth - 1) : undefined;
    case 'named':
      return NAMED[shape.name] ?? inner(shape.inner);
    case 'wrapper':
    case 'default':
    case 'json':
      return inner(shape.inner);
    case 'mapped':
      return inner(shape.inner)
        ?.map((wire) => decodeOrSkip(shape.decode, wire))
        .filter((value) => value !== undefined);
    default:
      return leaf(shape);
  }
}

function leaf(shape: Shape): Arbitrary | undefined {
  switch (shape.kind) {
    case 'uint':
      return fc.oneof(fc.nat(3), fc.nat(256 ** shape.size - 1));
    case 'u64':
      return fc.bigInt(0n, MAX_U64);
    case 'safeU64':
      return fc.maxSafeNat();
    case 'bool':
      return fc.boolean();
    case 'string':
      return fc.string({ unit: 'grapheme', maxLength: 5 });
    case 'bytes':
      return fc.uint8Array({ maxLength: Math.min(shape.max, 20) });
    case 'fixedBytes':
      return bytesOf(shape.length);
    case 'fixedHex':
      return bytesOf(shape.length).map(toHex);
    case 'unitEnum':
      return fc.constantFrom(...shape.names);
    default:
      return undefined;
  }
}

function distinct<T>(items: T[], compare: (left: T, right: T) => number): T[] {
  return items
    .toSorted(compare)
    .filter((item, at, all) => at === 0 || compare(all[at - 1], item) < 0);
}

function decodeOrSkip(decode: (wire: unknown) => unknown, wire: unknown): unknown {
  try {
    return decode(wire);
  } catch (error) {
    if (error instanceof CodedError) return undefined;
    throw error;
  }
}
