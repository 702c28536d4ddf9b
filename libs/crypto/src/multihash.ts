import { fromHex, toHex, toUpperHex } from '@iroha-ts/codec';
import { ALGORITHMS, type Algorithm, gostRefusal, parseAlgorithm } from './algorithm.js';
import { CryptoError } from './crypto-error.js';

/** Key text is the hex of a varint code, a varint length and the key. */
export interface KeyKind {
  readonly name: 'public' | 'private';
  readonly codes: Readonly<Record<Algorithm, number>>;
  readonly gostCodes: readonly [first: number, last: number];
}

export const PUBLIC: KeyKind = {
  name: 'public',
  codes: {
    ed25519: 0xed,
    secp256k1: 0xe7,
    bls_normal: 0xea,
    bls_small: 0xeb,
    sm2: 0x1306,
    ml_dsa: 0xee,
  },
  gostCodes: [0x1200, 0x1204],
};

export const PRIVATE: KeyKind = {
  name: 'private',
  codes: {
    ed25519: 0x1300,
    secp256k1: 0x1301,
    bls_normal: 0x1309,
    bls_small: 0x130a,
    sm2: 0x1311,
    ml_dsa: 0x130b,
  },
  gostCodes: [0x130c, 0x1310],
};

/** Lengths stay within a two-byte varint, which is four times the largest key. */
const MAX_KEY_BYTES = 0x3fff;

export function varintHex(value: number): string {
  return toHex(Uint8Array.from(value < 0x80 ? [value] : [0x80 | (value & 0x7f), value >> 7]));
}

export function formatMultihash(kind: KeyKind, algorithm: Algorithm, key: Uint8Array): string {
  return varintHex(kind.codes[algorithm]) + varintHex(key.length) + toUpperHex(key);
}

export function invalidKey(kind: KeyKind, reason: string): CryptoError {
  return new CryptoError(`invalid_${kind.name}_key`, `invalid ${kind.name} key: ${reason}`);
}

/** Reads hex in either case, optionally after `<algorithm>:`. Errors never quote the key. */
export function parseMultihash(
  kind: KeyKind,
  text: string,
): { algorithm: Algorithm; bytes: Uint8Array } {
  const [, label, hex] = /^(?:([\w-]{1,32}):)?((?:[0-9a-f]{2})+)$/i.exec(bounded(kind, text)) ?? [];
  if (hex === undefined) {
    const example = formatMultihash(kind, 'ed25519', new Uint8Array(32)).slice(0, 6);
    throw invalidKey(kind, `expected multihash hex, such as ${example} and 64 more digits`);
  }
  const bytes = fromHex(hex);
  const code = readVarint(kind, bytes, 0);
  const algorithm = algorithmOfCode(kind, code.value);
  const length = readVarint(kind, bytes, code.end);
  if (length.end + length.value !== bytes.length) {
    const found = bytes.length - length.end;
    throw invalidKey(kind, `its prefix announces ${length.value} bytes, but ${found} follow`);
  }
  if (label !== undefined && parseAlgorithm(label) !== algorithm) {
    throw invalidKey(kind, `it is labelled ${label}, but its prefix says ${algorithm}`);
  }
  return { algorithm, bytes: bytes.slice(length.end) };
}

function bounded(kind: KeyKind, text: string): string {
  const trimmed = text.trim();
  if (trimmed.length > 2 * MAX_KEY_BYTES) throw invalidKey(kind, 'it is longer than any key');
  return trimmed;
}

function algorithmOfCode(kind: KeyKind, code: number): Algorithm {
  const algorithm = ALGORITHMS.find((name) => kind.codes[name] === code);
  if (algorithm) return algorithm;
  if (code >= kind.gostCodes[0] && code <= kind.gostCodes[1]) throw gostRefusal();
  const other = kind === PUBLIC ? PRIVATE : PUBLIC;
  if (Object.values(other.codes).includes(code)) {
    throw invalidKey(kind, `this is a ${other.name} key`);
  }
  throw invalidKey(kind, 'it does not start with the multihash code of a known algorithm');
}

function readVarint(kind: KeyKind, bytes: Uint8Array, at: number): { value: number; end: number } {
  const [first, second] = [bytes[at], bytes[at + 1]];
  if (first !== undefined && first < 0x80) return { value: first, end: at + 1 };
  if (first === undefined || second === undefined || second === 0 || second >= 0x80) {
    throw invalidKey(kind, 'it does not start with a multihash code and length');
  }
  return { value: (first & 0x7f) | (second << 7), end: at + 2 };
}
