import {
  checked,
  CodecError,
  concatBytes,
  encodeUtf8,
  equalBytes,
  fixedHex,
  fromHex,
  named,
  quote,
  toHex,
  withText,
} from '@iroha-ts/codec';
import { blake3 } from '@noble/hashes/blake3.js';
import { parseAssetAlias } from './alias.js';
import { invalidText } from './invalid-text.js';
import { BASE58_ALPHABET, bytesToDigits, digitsToBytes } from './radix.js';
import { trimSpaces } from './unicode.js';

/** The 32 lower-case hex digits of a version 4 UUID. People see `formatAssetDefinitionId`. */
export type AssetDefinitionId = string & { readonly __brand: 'AssetDefinitionId' };

const ID_BYTES = 16;
const ADDRESS_VERSION = 1;
const CHECKSUM_BYTES = 4;
const ADDRESS_LENGTH = 28;
const NOUN = 'an asset address';

/** BLAKE3 in JavaScript is slow, and lists repeat a few definitions many times. */
const MAX_CACHED_ADDRESSES = 4096;
const cachedAddresses = new Map<AssetDefinitionId, string>();

function checkId(hex: string): AssetDefinitionId {
  if (hex.charAt(12) !== '4' || !'89ab'.includes(hex.charAt(16))) {
    throw new CodecError('invalid_value', `the asset definition id ${hex} is not a version 4 UUID`);
  }
  return hex as AssetDefinitionId;
}

/** The id that an alias such as `rose#wonderland.universal` hashes to. It may not be registered. */
export function deriveAssetDefinitionId(alias: string): AssetDefinitionId {
  const bytes = blake3(encodeUtf8(parseAssetAlias(alias)), { dkLen: ID_BYTES });
  bytes[6] = ((bytes[6] ?? 0) & 0x0f) | 0x40;
  bytes[8] = ((bytes[8] ?? 0) & 0x3f) | 0x80;
  return toHex(bytes) as AssetDefinitionId;
}

function addressBytes(id: Uint8Array): Uint8Array {
  const body = concatBytes(Uint8Array.of(ADDRESS_VERSION), id);
  return concatBytes(body, blake3(body, { dkLen: CHECKSUM_BYTES }));
}

/** The Base58 address. */
export function formatAssetDefinitionId(id: AssetDefinitionId): string {
  let address = cachedAddresses.get(id);
  if (address === undefined) {
    const digits = bytesToDigits(addressBytes(fromHex(id)), BASE58_ALPHABET.length);
    address = digits.map((digit) => BASE58_ALPHABET.charAt(digit)).join('');
    if (cachedAddresses.size >= MAX_CACHED_ADDRESSES) cachedAddresses.clear();
    cachedAddresses.set(id, address);
  }
  return address;
}

/** Reads a Base58 address. An alias is not one: only the chain knows what it points to. */
export function parseAssetDefinitionId(text: string): AssetDefinitionId {
  const address = trimSpaces(text);
  if (address.includes('#')) {
    throw invalidText(text, NOUN, 'it looks like an alias, and a Base58 address is needed here');
  }
  if (address.length !== ADDRESS_LENGTH) {
    const reason = `expected ${ADDRESS_LENGTH} Base58 characters, got ${address.length}`;
    throw invalidText(text, NOUN, reason);
  }
  const digits = Array.from(address, (character) => {
    const digit = BASE58_ALPHABET.indexOf(character);
    if (digit < 0) throw invalidText(text, NOUN, `${quote(character)} is not a Base58 character`);
    return digit;
  });
  const bytes = digitsToBytes(digits, BASE58_ALPHABET.length);
  const id = bytes.subarray(1, 1 + ID_BYTES);
  if (!equalBytes(addressBytes(id), bytes)) {
    throw invalidText(text, NOUN, 'its checksum does not match, so it was mistyped');
  }
  return checkId(toHex(id));
}

export const AssetDefinitionId = named(
  'AssetDefinitionId',
  withText(checked(fixedHex(ID_BYTES, { spread: true }), checkId), {
    parse: parseAssetDefinitionId,
    format: formatAssetDefinitionId,
    schema: { description: 'A Base58 asset address.', examples: ['6pEP9RjNoZ7beWkT3pLfKoM1dyfi'] },
  }),
);
