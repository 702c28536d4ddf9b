// The steps of ingest that need nothing but the request and the policy.
import { blake3Hex } from '@iroha-ts/crypto';
import {
  type DaIngestRequest,
  type DaManifest,
  DaManifestFrame,
  DaPdpCommitmentFrame,
  type DaPolicy,
  type DaProofScheme,
  type DaReceipt,
  daStatementHash,
  daStatementOf,
  enforcedDaRetention,
  quoteDaRent,
} from '@iroha-ts/model';
import { encodeBlob } from './blob.js';
import { decompress } from './decompress.js';
import { DaError } from './errors.js';
import { type GovernanceKey, sealMetadata } from './governance-metadata.js';
import { commitKzg } from './kzg.js';

export interface IngestSetting {
  readonly chain: string;
  readonly policy: DaPolicy;
  readonly scheme: DaProofScheme;
  readonly governanceKey: GovernanceKey | undefined;
  readonly nowUnix: number;
}

/** What every peer that has a share of a blob keeps beside its shards. */
export interface BlobDescriptor {
  /** A `DaManifestV1` frame. */
  readonly manifest: Uint8Array;
  /** Empty on a Merkle lane. */
  readonly kzgSegments: Uint8Array;
}

export interface PreparedBlob {
  readonly manifest: DaManifest;
  readonly descriptor: BlobDescriptor;
  readonly shards: readonly Uint8Array[];
  readonly kzgCommitment: string | null;
  readonly receipt: Omit<DaReceipt, 'operator_signature'>;
}

/** The caller has checked the signature, and that the network would admit the statement. */
export async function prepareBlob(
  request: DaIngestRequest,
  { chain, policy, scheme, governanceKey, nowUnix }: IngestSetting,
): Promise<PreparedBlob> {
  const { client_blob_id, lane_id, epoch, blob_class, blob_hash, chunk_size, total_size } = request;
  // With the submitter in it, nobody else can have a guess sealed and compare the two.
  const blobId = request.submitter + client_blob_id + blob_hash;
  const metadata = sealMetadata(request.metadata, governanceKey, blobId);
  const payload = await decompress(request.compression, request.payload, total_size);
  if (blake3Hex(payload) !== blob_hash) {
    throw new DaError('invalid_payload', 'the payload does not have the signed blob_hash');
  }
  const retention = enforcedDaRetention(policy, blob_class, request.retention_policy);
  const { manifest, shards, tree } = encodeBlob(payload, {
    client_blob_id,
    lane_id,
    epoch,
    blob_class,
    codec: request.codec,
    chunk_size,
    erasure_profile: request.erasure_profile,
    retention_policy: retention,
    rent_quote: quoteDaRent(policy, total_size, retention),
    metadata,
    issued_at_unix: nowUnix,
  });
  const kzg = scheme === 'kzg_bls12_381' ? await commitKzg(payload) : undefined;
  const descriptor = {
    manifest: DaManifestFrame.encode(manifest),
    kzgSegments: kzg?.segments ?? new Uint8Array(),
  };
  const manifest_hash = blake3Hex(descriptor.manifest);
  const { root: chunk_root, ...index } = tree.commitment;
  const pdp_commitment = DaPdpCommitmentFrame.encode({
    ...index,
    statement_hash: daStatementHash(chain, daStatementOf(request)),
    manifest_hash,
    chunk_root,
    chunk_size,
    kzg_segments_hash: blake3Hex(descriptor.kzgSegments),
  });
  const { storage_ticket, total_stripes, shards_per_stripe, rent_quote } = manifest;
  const { row_parity_stripes } = manifest.erasure_profile;
  const receipt = {
    client_blob_id,
    lane_id,
    epoch,
    blob_hash,
    chunk_root,
    manifest_hash,
    storage_ticket,
    pdp_commitment,
    stripe_layout: { total_stripes, shards_per_stripe, row_parity_stripes },
    queued_at_unix: nowUnix,
    rent_quote,
  };
  return { manifest, descriptor, shards, kzgCommitment: kzg?.commitment ?? null, receipt };
}
