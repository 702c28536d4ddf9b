// The request that a submitter signs, and the receipt that a peer signs in return.
import {
  boundedBytes,
  defineFrame,
  type Infer,
  named,
  option,
  safeU64,
  string,
  struct,
  u16,
  u32,
  unitEnum,
  withBase64,
  withDefault,
} from '@iroha-ts/codec';
import { blake3Hex, ED25519_SIGNATURE_BYTES } from '@iroha-ts/crypto';
import { PublicKeyType, SignatureType } from '../ids/crypto-types.js';
import { LaneId } from '../ids/dataspace.js';
import { ownFrame, preimage } from '../versioned.js';
import { DA_ZERO_DIGEST } from './manifest.js';
import {
  DaAlias,
  DaBlobClass,
  DaCodec,
  DaDigest,
  DaErasureProfile,
  DaMetadata,
  DaRentQuote,
  DaRetention,
  MAX_DA_BLOB_BYTES,
} from './profile.js';

/** The replay key. */
export const daSlotFields = { lane_id: LaneId, epoch: safeU64, sequence: safeU64 };

export interface DaSlot {
  readonly lane_id: LaneId;
  readonly epoch: number;
  readonly sequence: number;
}

export function formatDaSlot({ lane_id, epoch, sequence }: DaSlot): string {
  return `${lane_id}/${epoch}/${sequence}`;
}

const terms = {
  client_blob_id: DaDigest,
  ...daSlotFields,
  blob_class: DaBlobClass,
  codec: DaCodec,
  erasure_profile: DaErasureProfile,
  retention_policy: DaRetention,
  chunk_size: u32,
  /** This and `blob_hash`, which is BLAKE3, describe the payload once it is decompressed. */
  total_size: safeU64,
  blob_hash: DaDigest,
  alias: option(DaAlias),
  submitter: PublicKeyType,
};

/** What a submitter signs. It goes on chain, so validators check the signature as well. */
export const DaStatement = named('DaStatement', struct({ ...terms, metadata_hash: DaDigest }));
export type DaStatement = Infer<typeof DaStatement>;

export const DA_COMPRESSIONS = ['identity', 'gzip', 'deflate', 'zstd'] as const;
export type DaCompression = (typeof DA_COMPRESSIONS)[number];

export const DaIngestRequest = named(
  'DaIngestRequest',
  struct({
    ...terms,
    metadata: withDefault(DaMetadata, []),
    /** Never published, so nobody can test guesses at a governance value against the chain. */
    metadata_salt: withDefault(DaDigest, DA_ZERO_DIGEST),
    compression: withDefault(unitEnum(DA_COMPRESSIONS), 'identity'),
    payload: withBase64(boundedBytes(MAX_DA_BLOB_BYTES)),
    signature: SignatureType,
  }),
);
export type DaIngestRequest = Infer<typeof DaIngestRequest>;
export const DaIngestRequestFrame = ownFrame('DaIngestRequest', DaIngestRequest);

const metadataPreimage = preimage('DaMetadata', struct({ salt: DaDigest, entries: DaMetadata }));
const statementPreimage = preimage(
  'DaStatement',
  struct({ chain: string, statement: DaStatement }),
);

export function daStatementOf(
  request: Omit<DaIngestRequest, 'signature' | 'payload' | 'compression'>,
): DaStatement {
  const names = Object.keys(terms) as (keyof typeof terms)[];
  const salted = { salt: request.metadata_salt, entries: request.metadata };
  return {
    ...Object.fromEntries(names.map((name) => [name, request[name]])),
    metadata_hash: blake3Hex(metadataPreimage(salted)),
  } as DaStatement;
}

/** The bytes that the submitter's key signs. */
export function daStatementMessage(chain: string, statement: DaStatement): Uint8Array {
  return statementPreimage({ chain, statement });
}

export function daStatementHash(chain: string, statement: DaStatement): string {
  return blake3Hex(daStatementMessage(chain, statement));
}

/** What proofs of possession are checked against. */
export const DaPdpCommitment = struct({
  statement_hash: DaDigest,
  manifest_hash: DaDigest,
  chunk_root: DaDigest,
  /** A binary tree over the chunks' roots, which keeps an opening short. */
  index_root: DaDigest,
  chunk_size: u32,
  chunk_count: u32,
  leaf_count: u32,
  /** BLAKE3 of the segments' KZG commitments, joined. They are none on a Merkle lane. */
  kzg_segments_hash: DaDigest,
});
export type DaPdpCommitment = Infer<typeof DaPdpCommitment>;
export const DaPdpCommitmentFrame = ownFrame('DaPdpCommitment', DaPdpCommitment);

export const DaReceipt = named(
  'DaReceipt',
  struct({
    client_blob_id: DaDigest,
    lane_id: LaneId,
    epoch: safeU64,
    blob_hash: DaDigest,
    chunk_root: DaDigest,
    manifest_hash: DaDigest,
    storage_ticket: DaDigest,
    /** A `DaPdpCommitment` frame. */
    pdp_commitment: option(withBase64(boundedBytes(512))),
    stripe_layout: struct({ total_stripes: u32, shards_per_stripe: u32, row_parity_stripes: u16 }),
    queued_at_unix: safeU64,
    rent_quote: DaRentQuote,
    operator_signature: SignatureType,
  }),
);
export type DaReceipt = Infer<typeof DaReceipt>;

const ReceiptFrame = defineFrame(
  'iroha_data_model::da::ingest::DaIngestReceipt',
  DaReceipt,
  'fixed',
  { padding: 8 },
);

/** The bytes that the peer's service key signs. */
export function daReceiptMessage(receipt: Omit<DaReceipt, 'operator_signature'>): Uint8Array {
  const operator_signature = new Uint8Array(ED25519_SIGNATURE_BYTES);
  return ReceiptFrame.encode({ ...receipt, operator_signature });
}
