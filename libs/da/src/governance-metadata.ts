// A sealed value is a 12-byte nonce, the ChaCha20 ciphertext and the Poly1305 tag. The entry's key
// is the associated data.
import { createCipheriv, createDecipheriv, createHmac } from 'node:crypto';
import { concatBytes, encodeUtf8, quote } from '@iroha-ts/codec';
import { type DaMetadataEntry, MAX_DA_METADATA_VALUE_BYTES } from '@iroha-ts/model';
import { DaError } from './errors.js';

const CIPHER = 'chacha20-poly1305';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const MAX_PLAIN_BYTES = MAX_DA_METADATA_VALUE_BYTES - NONCE_BYTES - TAG_BYTES;

export interface GovernanceKey {
  /** 32 bytes. */
  readonly secret: Uint8Array;
  readonly label: string | null;
}

/**
 * Encrypts the governance-only entries. A nonce is a keyed hash of the blob, the name and the value,
 * so a repeated request keeps its ticket and no two values share a nonce.
 */
export function sealMetadata(
  entries: readonly DaMetadataEntry[],
  key: GovernanceKey | undefined,
  blobId: string,
): DaMetadataEntry[] {
  return entries.map((entry, at) => {
    if (entries.findIndex((other) => other.key === entry.key) < at) {
      throw invalid(entry, 'is given twice');
    }
    if (entry.visibility === 'Public') {
      if (entry.encryption.kind === 'None') return entry;
      throw invalid(entry, 'is public, so it must not declare an encryption');
    }
    if (!key) throw invalid(entry, 'is governance-only, and this peer has no da.governance_key');
    if (entry.encryption.kind === 'None') return seal(entry, key, blobId);
    openMetadataValue(entry, key.secret);
    return entry;
  });
}

function seal(entry: DaMetadataEntry, key: GovernanceKey, blobId: string): DaMetadataEntry {
  const { value } = entry;
  if (value.length > MAX_PLAIN_BYTES) throw invalid(entry, `is over ${MAX_PLAIN_BYTES} bytes`);
  const nonceKey = createHmac('sha256', key.secret).update('iroha_ts::v1::DaNonce').digest();
  const nonce = createHmac('sha256', nonceKey)
    .update(`${blobId}\0${entry.key}\0`)
    .update(value)
    .digest()
    .subarray(0, NONCE_BYTES);
  const cipher = createCipheriv(CIPHER, key.secret, nonce, { authTagLength: TAG_BYTES });
  cipher.setAAD(encodeUtf8(entry.key), { plaintextLength: value.length });
  return {
    ...entry,
    value: concatBytes(nonce, cipher.update(value), cipher.final(), cipher.getAuthTag()),
    encryption: { kind: 'ChaCha20Poly1305', value: { key_label: key.label } },
  };
}

/** The value as it was submitted. */
export function openMetadataValue(entry: DaMetadataEntry, secret: Uint8Array): Uint8Array {
  const { value, encryption } = entry;
  if (encryption.kind === 'None') return value;
  try {
    const nonce = value.subarray(0, NONCE_BYTES);
    const sealed = value.subarray(NONCE_BYTES, -TAG_BYTES);
    const cipher = createDecipheriv(CIPHER, secret, nonce, { authTagLength: TAG_BYTES });
    cipher.setAAD(encodeUtf8(entry.key), { plaintextLength: sealed.length });
    cipher.setAuthTag(value.subarray(-TAG_BYTES));
    return concatBytes(cipher.update(sealed), cipher.final());
  } catch {
    throw invalid(entry, 'is not encrypted under this governance key');
  }
}

function invalid({ key }: DaMetadataEntry, reason: string): DaError {
  return new DaError('invalid_metadata', `the metadata entry ${quote(key)} ${reason}`);
}
