import {
  boundedBytes,
  boundedString,
  checked,
  fixedBytes,
  fixedHex,
  named,
  type Type,
  unitEnum,
  withText,
} from '@iroha-ts/codec';
import {
  ALGORITHMS,
  BLS_SIGNATURE_BYTES,
  formatHashLiteral,
  type Hash,
  HASH_ALGORITHMS,
  HASH_BYTES,
  parseHash,
  parsePublicKey,
  type PublicKey,
} from '@iroha-ts/crypto';
import { invalidText } from './invalid-text.js';

/** Room for ML-DSA, whose keys take 1,952 bytes and whose signatures take 3,309. */
const MAX_KEY_TEXT_BYTES = 4096;
const MAX_SIGNATURE_BYTES = 4096;

const RawHash = fixedHex(HASH_BYTES) as Type<Hash>;

/** Lower-case hex in JSON. It also reads upper case and the `hash:...#crc` literal. */
export const HashType = named(
  'Hash',
  withText(RawHash, {
    parse: parseHash,
    format: (hash) => hash,
    schema: { pattern: '^[0-9A-Fa-f]{64}$' },
  }),
);

/** A hash within one of Iroha 3's own records, which JSON writes as `hash:...#crc`. */
export const HashLiteralType = named(
  'HashLiteral',
  withText(RawHash, {
    parse: parseHash,
    format: formatHashLiteral,
    schema: { pattern: '^hash:[0-9A-F]{64}#[0-9A-F]{4}$' },
  }),
);

const ED25519_PREFIX = 'ed0120';
const ED25519_TEXT_LENGTH = 70;
const NOT_UPPER_HEX = Uint8Array.from({ length: 128 }, (_, unit) =>
  /[0-9A-F]/.test(String.fromCharCode(unit)) ? 0 : 1,
);

/** A transfer holds three keys. A table takes no branch on their random digits, as a regex does. */
function isEd25519Text(text: string): boolean {
  if (text.length !== ED25519_TEXT_LENGTH || !text.startsWith(ED25519_PREFIX)) return false;
  let wrong = 0;
  for (let index = ED25519_PREFIX.length; index < ED25519_TEXT_LENGTH; index++) {
    wrong |= NOT_UPPER_HEX[text.charCodeAt(index)] ?? 1;
  }
  return wrong === 0;
}

/** Any other spelling of a key would be a second account that the same key controls. */
function checkPublicKey(text: string): PublicKey {
  if (isEd25519Text(text)) return text as PublicKey;
  const key = parsePublicKey(text);
  if (key !== text) {
    throw invalidText(text, 'a canonical key', 'expected a lower-case prefix and upper-case hex');
  }
  return key;
}

export const PublicKeyType = named(
  'PublicKey',
  withText(checked(boundedString(MAX_KEY_TEXT_BYTES), checkPublicKey), {
    parse: parsePublicKey,
    format: (key) => key,
    schema: { description: 'Multihash hex, such as ed0120 and then 32 bytes for Ed25519.' },
  }),
);

/** A signature in Iroha 3's layout, where every byte has a length of its own. */
export const SignatureType = boundedBytes(MAX_SIGNATURE_BYTES, { spread: true });

/** A validator's signature, or an aggregate of them. */
export const BlsSignatureType = fixedBytes(BLS_SIGNATURE_BYTES);

export const AlgorithmType = unitEnum(ALGORITHMS);
export const HashAlgorithmType = unitEnum(HASH_ALGORITHMS);
