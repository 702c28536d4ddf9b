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

/** A transfer names its sender twice running, and comparing is cheaper than checking again. */
let lastChecked: PublicKey | undefined;

/** Any other spelling of a key would be a second account that the same key controls. */
function checkPublicKey(text: string): PublicKey {
  if (text === lastChecked) return lastChecked;
  const key = parsePublicKey(text);
  if (key !== text) {
    throw invalidText(text, 'a canonical key', 'expected a lower-case prefix and upper-case hex');
  }
  return (lastChecked = key);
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
