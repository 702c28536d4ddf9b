// What a submitter chooses for a blob. Layouts are those of Iroha 3.
import {
  boundedBytes,
  enumeration,
  fixedHex,
  fromJson,
  type Infer,
  named,
  option,
  safeU64,
  struct,
  type Type,
  u128,
  u16,
  unit,
  unitEnum,
  vec,
  withBase64,
  withDefault,
  withText,
  wrapper,
} from '@iroha-ts/codec';
import { plainText } from '../values/plain-text.js';

export const MAX_DA_BLOB_BYTES = 32 * 1024 * 1024;
export const MAX_DA_CHUNK_BYTES = 2 * 1024 * 1024;

/** A one-field struct of bytes. JSON has them in lower case, as hashes and messages do. */
export function daHexType(length: number): Type<string> {
  const raw = wrapper(fixedHex(length));
  return withText(raw, {
    parse: (text, context) => fromJson(raw, text.trim(), context),
    format: (hex) => hex,
    schema: { pattern: `^[0-9A-Fa-f]{${2 * length}}$` },
  });
}

/** Unlike a Hash, its last bit is not marked. */
export const DaDigest = daHexType(32);

/** A name for a pin intent. */
export const DaAlias = plainText('an alias', 255);
export const DaCodec = wrapper(plainText('a codec', 64));

export const DaProofScheme = named('DaProofScheme', unitEnum(['merkle_sha256', 'kzg_bls12_381']));
export type DaProofScheme = Infer<typeof DaProofScheme>;

export const DaBlobClass = named(
  'DaBlobClass',
  enumeration({
    TaikaiSegment: unit,
    NexusLaneSidecar: unit,
    GovernanceArtifact: unit,
    Custom: u16,
  }),
);
export type DaBlobClass = Infer<typeof DaBlobClass>;

export const DaErasureProfile = named(
  'DaErasureProfile',
  struct({
    data_shards: u16,
    parity_shards: u16,
    row_parity_stripes: withDefault(u16, 0),
    // These two are recorded in the manifest, and have no effect on the coding.
    chunk_alignment: withDefault(u16, 2),
    fec_scheme: withDefault(
      enumeration({ Rs12_10: unit, RsWin14_10: unit, Rs18_14: unit, Custom: u16 }),
      { kind: 'Rs12_10' },
    ),
  }),
);
export type DaErasureProfile = Infer<typeof DaErasureProfile>;

/** Hottest first. */
export const DA_STORAGE_CLASSES = ['hot', 'warm', 'cold'] as const;

export const DaRetention = named(
  'DaRetention',
  struct({
    hot_retention_secs: safeU64,
    cold_retention_secs: safeU64,
    /** The blob outlives the loss of one peer fewer than this. */
    required_replicas: u16,
    storage_class: unitEnum(DA_STORAGE_CLASSES),
    governance_tag: wrapper(plainText('a governance tag', 64)),
  }),
);
export type DaRetention = Infer<typeof DaRetention>;

const MicroXor = wrapper(u128);

export const DaRentQuote = named(
  'DaRentQuote',
  struct({
    base_rent: MicroXor,
    protocol_reserve: MicroXor,
    provider_reward: MicroXor,
    pdp_bonus: MicroXor,
    potr_bonus: MicroXor,
    egress_credit_per_gib: MicroXor,
  }),
);
export type DaRentQuote = Infer<typeof DaRentQuote>;

export const MAX_DA_METADATA_VALUE_BYTES = 4096;

export const DaMetadataEntry = named(
  'DaMetadataEntry',
  struct({
    key: plainText('a metadata key', 128),
    value: withBase64(boundedBytes(MAX_DA_METADATA_VALUE_BYTES)),
    visibility: withDefault(unitEnum(['Public', 'GovernanceOnly']), 'Public'),
    encryption: withDefault(
      enumeration({
        None: unit,
        ChaCha20Poly1305: struct({ key_label: option(plainText('a key label', 64)) }),
      }),
      { kind: 'None' },
    ),
  }),
);
export type DaMetadataEntry = Infer<typeof DaMetadataEntry>;

export const DaMetadata = wrapper(vec(DaMetadataEntry, { max: 32 }));
