import { encodeUtf8 } from '@iroha-ts/codec';
import { blake3Hex, type Signer } from '@iroha-ts/crypto';
import { type DaIngestRequest, daStatementMessage, daStatementOf } from './ingest.js';
import { DA_ZERO_DIGEST } from './manifest.js';
import type { DaErasureProfile, DaRetention } from './profile.js';

const LEAST_USUAL_CHUNK_BYTES = 64;
const MOST_USUAL_CHUNK_BYTES = 256 * 1024;

/** On four peers each has three shards of a stripe, so any one of them can be lost. */
const USUAL_ERASURE: DaErasureProfile = {
  data_shards: 8,
  parity_shards: 4,
  row_parity_stripes: 0,
  chunk_alignment: 2,
  fec_scheme: { kind: 'Rs12_10' },
};

/** The network raises each of these to its baseline. */
const NO_RETENTION: DaRetention = {
  hot_retention_secs: 0,
  cold_retention_secs: 0,
  required_replicas: 0,
  storage_class: 'cold',
  governance_tag: '',
};

type Chosen = 'client_blob_id' | 'lane_id' | 'epoch' | 'blob_class' | 'codec' | 'chunk_size';

export interface DaRequestOptions extends Partial<
  Pick<DaIngestRequest, Chosen | 'alias' | 'metadata' | 'metadata_salt'>
> {
  readonly sequence: number;
  readonly erasure_profile?: Partial<DaErasureProfile>;
  readonly retention_policy?: Partial<DaRetention>;
  /** The same payload in the form to send. */
  readonly compressed?: Pick<DaIngestRequest, 'compression' | 'payload'>;
}

/** Fills in the usual terms, and signs. The same arguments give the same statement. */
export function signDaRequest(
  chain: string,
  signer: Signer,
  payload: Uint8Array,
  options: DaRequestOptions,
): DaIngestRequest {
  const blob_hash = blake3Hex(payload);
  const erasure_profile = withGiven(USUAL_ERASURE, options.erasure_profile);
  const terms = {
    client_blob_id: options.client_blob_id ?? blake3Hex(encodeUtf8(signer.publicKey + blob_hash)),
    lane_id: options.lane_id ?? 0,
    epoch: options.epoch ?? 0,
    sequence: options.sequence,
    blob_class: options.blob_class ?? ({ kind: 'NexusLaneSidecar' } as const),
    codec: options.codec ?? 'application/octet-stream',
    erasure_profile,
    retention_policy: withGiven(NO_RETENTION, options.retention_policy),
    chunk_size: options.chunk_size ?? usualChunkSize(payload.length, erasure_profile),
    total_size: payload.length,
    blob_hash,
    alias: options.alias ?? null,
    submitter: signer.publicKey,
    metadata: options.metadata ?? [],
    metadata_salt: options.metadata_salt ?? DA_ZERO_DIGEST,
  };
  const signature = signer.sign(daStatementMessage(chain, daStatementOf(terms)));
  return { ...terms, ...(options.compressed ?? { compression: 'identity', payload }), signature };
}

function withGiven<Fields extends object>(usual: Fields, given: Partial<Fields> = {}): Fields {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  return { ...usual, ...Object.fromEntries(entries) };
}

/** A small payload takes one stripe, so that its parity is small too. */
function usualChunkSize(size: number, { data_shards }: DaErasureProfile): number {
  let bytes = LEAST_USUAL_CHUNK_BYTES;
  while (bytes < MOST_USUAL_CHUNK_BYTES && bytes * data_shards < size) bytes *= 2;
  return bytes;
}
