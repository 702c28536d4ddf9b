import {
  boundedBytes,
  fromBase32,
  fromHex,
  mapped,
  named,
  quote,
  toBase32,
  toHex,
  type Type,
  withText,
} from '@iroha-ts/codec';
import { SorafsError } from './errors.js';

/** A content identifier as text: `b`, then lower-case base32. Its hash is always BLAKE3-256. */
export type Cid = string & { readonly __brand: 'Cid' };

export const CID_BYTES = 36;
export const BLAKE3_MULTIHASH = 0x1f;
export const CODECS = { raw: 0x55, node: 0x71 } as const;
export type Codec = keyof typeof CODECS;

export function cidBytes(codec: Codec, digest: string): Uint8Array {
  const bytes = new Uint8Array(CID_BYTES);
  bytes.set([1, CODECS[codec], BLAKE3_MULTIHASH, 32]);
  bytes.set(fromHex(digest), 4);
  return bytes;
}

export function splitCid(bytes: Uint8Array): { codec: Codec; digest: string } {
  const [version, code, hash, length] = bytes;
  const isKnown = version === 1 && hash === BLAKE3_MULTIHASH && length === 32;
  if (bytes.length !== CID_BYTES || !isKnown || (code !== CODECS.raw && code !== CODECS.node)) {
    const reason = 'expected a CID of version 1, for a raw chunk or a node, with a BLAKE3 digest';
    throw new SorafsError('invalid_cid', reason);
  }
  return { codec: code === CODECS.raw ? 'raw' : 'node', digest: toHex(bytes.subarray(4)) };
}

export function cidFromBytes(bytes: Uint8Array): Cid {
  splitCid(bytes);
  return `b${toBase32(bytes)}` as Cid;
}

export function cidToBytes(cid: Cid): Uint8Array {
  return fromBase32(cid.slice(1));
}

/** Reads the text form or the 36 bytes as hex, in either case. */
export function parseCid(text: string): Cid {
  const lower = text.trim().toLowerCase();
  if (/^[0-9a-f]{72}$/.test(lower)) return cidFromBytes(fromHex(lower));
  if (/^b[a-z2-7]{57}[aeimquy4]$/.test(lower)) return cidFromBytes(fromBase32(lower.slice(1)));
  const reason = `${quote(text)} is not a CID: expected "b" and 58 base32 digits, or 72 hex digits`;
  throw new SorafsError('invalid_cid', reason);
}

export function cidIn(bytes: Type<Uint8Array>): Type<Cid> {
  return mapped(bytes, { decode: cidFromBytes, encode: (cid: Cid) => cidToBytes(parseCid(cid)) });
}

export const Cid: Type<Cid> = named(
  'Cid',
  withText(cidIn(boundedBytes(CID_BYTES)), {
    parse: parseCid,
    format: (cid) => cid,
    schema: { description: 'A content identifier: "b" and 58 base32 digits' },
  }),
);
