// A value in a program's memory: type u16 BE, version 1, length u32 BE, payload, Hash(payload).
import {
  concatBytes,
  decodeUtf8,
  defineFrame,
  encodeUtf8,
  type Frame,
  mapped,
} from '@iroha-ts/codec';
import {
  AccountId,
  AssetDefinitionId,
  AssetId,
  checkName,
  DomainId,
  Json,
  jsonOf,
  Name,
  NftId,
  Numeric,
  valueOfJson,
} from '@iroha-ts/model';
import { blake2b } from '@noble/hashes/blake2.js';
import { IvmError, refusingAs } from '../errors.js';
import { codecGas, type GasMeter } from '../gas.js';
import { viewOf } from '../program/container.js';
import { type PointerType, type PointerValue, sizeOf, type Value, type Values } from './value.js';

export const ENVELOPE_HEADER_BYTES = 7;
export const DIGEST_BYTES = 32;
const VERSION = 1;

/** By their number in an envelope, from 1. The ninth, NoritoBytes, is read as bytes too. */
const POINTER_TYPES = [
  'AccountId',
  'AssetDefinitionId',
  'Name',
  'Json',
  'NftId',
  'bytes',
  'AssetId',
  'DomainId',
  'Numeric',
] as const;

export type FramedType = Exclude<PointerType, 'string' | 'bytes'>;

const MODEL = 'iroha_data_model';
const JsonTree = mapped(Json, { decode: valueOfJson, encode: jsonOf });

export const FRAMES: { readonly [T in FramedType]: Frame<Values[T]> } = {
  AccountId: defineFrame(`${MODEL}::account::model::AccountId`, AccountId),
  AssetDefinitionId: defineFrame(
    `${MODEL}::asset::id::model::AssetDefinitionId`,
    AssetDefinitionId,
  ),
  Name: defineFrame(`${MODEL}::name::model::Name`, Name),
  Json: defineFrame('iroha_primitives::json::Json', JsonTree),
  NftId: defineFrame(`${MODEL}::nft::model::NftId`, NftId),
  AssetId: defineFrame(`${MODEL}::asset::id::model::AssetId`, AssetId),
  DomainId: defineFrame(`${MODEL}::domain::model::DomainId`, DomainId),
  Numeric: defineFrame('iroha_primitives::numeric::Numeric', Numeric),
};

export function digestOf(payload: Uint8Array): Uint8Array {
  const digest = blake2b(payload, { dkLen: DIGEST_BYTES });
  digest[DIGEST_BYTES - 1] = (digest[DIGEST_BYTES - 1] ?? 0) | 1;
  return digest;
}

function encodeFrame<T extends FramedType>({ type, value }: Value<T>): Uint8Array {
  return FRAMES[type].encode(value);
}

function decodeFrame(type: FramedType, payload: Uint8Array): PointerValue {
  const decode = (): unknown => FRAMES[type].decode(payload);
  return { type, value: refusingAs('bad_pointer', `not a valid ${type}`, decode) } as PointerValue;
}

export function envelopeOf(held: PointerValue): Uint8Array {
  if (held.type === 'string') return envelopeOf({ type: 'bytes', value: encodeUtf8(held.value) });
  const payload = held.type === 'bytes' ? held.value : encodeFrame(held);
  const header = Uint8Array.of(0, POINTER_TYPES.indexOf(held.type) + 1, VERSION, 0, 0, 0, 0);
  viewOf(header).setUint32(3, payload.length);
  return concatBytes(header, payload, digestOf(payload));
}

/** Undefined unless these bytes are an envelope's header. */
export function payloadLength(header: Uint8Array): number | undefined {
  const isSound =
    header.length === ENVELOPE_HEADER_BYTES && header[0] === 0 && header[2] === VERSION;
  return isSound ? viewOf(header).getUint32(3) : undefined;
}

export function envelopeType(header: Uint8Array): (typeof POINTER_TYPES)[number] | undefined {
  return POINTER_TYPES[(header[1] ?? 0) - 1];
}

/** The value may keep `payload`, so nothing may change it later. */
export function valueOfEnvelope(header: Uint8Array, payload: Uint8Array): PointerValue {
  const type = envelopeType(header);
  if (type === undefined) {
    throw new IvmError('bad_pointer', `pointers of type ${header[1] ?? 0} are not supported`);
  }
  if (type === 'bytes' || type === 'Numeric') return { type: 'bytes', value: payload };
  return decodeFrame(type, payload);
}

/** An envelope has no type for text or a quantity, so bytes stand for them. */
export function coerce(gas: GasMeter, held: PointerValue, type: PointerType): PointerValue {
  if (held.type === type) return held;
  gas.charge(codecGas(sizeOf(held)));
  if (held.type === 'bytes' && type === 'Numeric') return decodeFrame(type, held.value);
  if (held.type === 'bytes' || held.type === 'string' || held.type === 'Name') {
    const { value } = held;
    const converted = refusingAs('bad_pointer', `not a valid ${type}`, () => {
      const text = (): string => (typeof value === 'string' ? value : decodeUtf8(value));
      if (type === 'string') return { type, value: text() };
      if (type === 'Name') return { type, value: checkName(text()) };
      return type === 'bytes' ? { type, value: encodeUtf8(text()) } : undefined;
    });
    if (converted) return converted;
  }
  throw new IvmError('bad_pointer', `expected a pointer to ${type}, got one to ${held.type}`);
}
