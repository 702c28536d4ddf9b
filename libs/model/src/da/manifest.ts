import {
  bool,
  defineFrame,
  type Infer,
  named,
  safeU64,
  struct,
  u16,
  u32,
  unitEnum,
  vec,
} from '@iroha-ts/codec';
import { blake3Hex } from '@iroha-ts/crypto';
import { LaneId } from '../ids/dataspace.js';
import {
  DaBlobClass,
  DaCodec,
  DaDigest,
  DaErasureProfile,
  DaMetadata,
  DaRentQuote,
  DaRetention,
} from './profile.js';

/** Of one blob, data and parity together. */
export const MAX_DA_SHARDS = 4096;
export const DA_ZERO_DIGEST = '00'.repeat(32);

export const DaChunk = named(
  'DaChunk',
  struct({
    index: u32,
    offset: safeU64,
    length: u32,
    /** BLAKE3 of the shard. */
    commitment: DaDigest,
    parity: bool,
    role: unitEnum(['Data', 'LocalParity', 'GlobalParity', 'StripeParity']),
    /** The stripe; for `StripeParity`, the column. */
    group_id: u32,
  }),
);
export type DaChunk = Infer<typeof DaChunk>;

export const DaManifest = named(
  'DaManifest',
  struct({
    version: u16,
    client_blob_id: DaDigest,
    lane_id: LaneId,
    epoch: safeU64,
    blob_class: DaBlobClass,
    codec: DaCodec,
    blob_hash: DaDigest,
    chunk_root: DaDigest,
    storage_ticket: DaDigest,
    total_size: safeU64,
    chunk_size: u32,
    total_stripes: u32,
    shards_per_stripe: u32,
    erasure_profile: DaErasureProfile,
    retention_policy: DaRetention,
    rent_quote: DaRentQuote,
    chunks: vec(DaChunk, { max: MAX_DA_SHARDS }),
    ipa_commitment: DaDigest,
    metadata: DaMetadata,
    issued_at_unix: safeU64,
  }),
);
export type DaManifest = Infer<typeof DaManifest>;

export const DaManifestFrame = defineFrame(
  'iroha_data_model::da::manifest::DaManifestV1',
  DaManifest,
  'fixed',
  { padding: 8 },
);

function daManifestHash(manifest: DaManifest): string {
  return blake3Hex(DaManifestFrame.encode(manifest));
}

/** The manifest's fingerprint. It leaves out the time, so a repeated request has the same one. */
export function daTicketOf(manifest: DaManifest): string {
  return daManifestHash({ ...manifest, storage_ticket: DA_ZERO_DIGEST, issued_at_unix: 0 });
}
