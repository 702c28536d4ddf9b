// Data availability in the ledger: its records, instructions and events.
import {
  bool,
  enumeration,
  type Infer,
  named,
  option,
  safeU64,
  struct,
  u32,
} from '@iroha-ts/codec';
import type { Hash, HashFunction } from '@iroha-ts/crypto';
import { AccountId } from '../ids/account-id.js';
import { PublicKeyType, SignatureType } from '../ids/crypto-types.js';
import { type DaCommitment, DaLocation, type DaPinIntent, KzgPoint } from './bundle.js';
import { DaReceipt, daSlotFields, DaStatement } from './ingest.js';
import { DaPolicy } from './policy.js';
import { DaAlias, DaDigest, DaErasureProfile, DaProofScheme, DaRetention } from './profile.js';

/** A blob that the network has promised to keep. */
export const DaBlob = named(
  'DaBlob',
  struct({
    storage_ticket: DaDigest,
    manifest_hash: DaDigest,
    ...daSlotFields,
    owner: AccountId,
    /** Null once its owner has given the alias to a later blob. */
    alias: option(DaAlias),
    total_size: safeU64,
    chunk_size: u32,
    erasure_profile: DaErasureProfile,
    /** What it counts against the owner's quota. */
    charged_bytes: safeU64,
    /** Whether it also counts against the shared pool. */
    is_pooled: bool,
    retention: DaRetention,
    expires_at_ms: safeU64,
    proof_scheme: DaProofScheme,
    kzg_commitment: option(KzgPoint),
    statement_hash: DaDigest,
    receipt: DaReceipt,
    /** The peer that took it in, and the service key that signed the receipt. */
    operator: PublicKeyType,
    operator_key: PublicKeyType,
    /** Null until a block carries its commitment, which is usually the next block. */
    location: option(DaLocation),
  }),
);
export type DaBlob = Infer<typeof DaBlob>;

export const DaUsage = struct({ used_bytes: safeU64, quota_bytes: option(safeU64) });
export type DaUsage = Infer<typeof DaUsage>;

export const RecordDaCommitment = struct({
  statement: DaStatement,
  signature: SignatureType,
  retention: DaRetention,
  receipt: DaReceipt,
  kzg_commitment: option(KzgPoint),
});
export type RecordDaCommitment = Infer<typeof RecordDaCommitment>;

export const DaBox = enumeration({
  RecordCommitment: RecordDaCommitment,
  RetireBlob: { storage_ticket: DaDigest },
  SetPolicy: DaPolicy,
  /** Without a number the account has the default quota again. */
  SetQuota: { account: AccountId, quota_bytes: option(safeU64) },
});
export type DaBox = Infer<typeof DaBox>;

export function daInstruction(value: DaBox): { readonly kind: 'Da'; readonly value: DaBox } {
  return { kind: 'Da', value };
}

const blobNotice = { storage_ticket: DaDigest, ...daSlotFields, owner: AccountId };

export const DaEvent = enumeration({
  Recorded: blobNotice,
  /** This block carries its commitment and pin intent. */
  Bundled: blobNotice,
  Retired: blobNotice,
  PolicyChanged: DaPolicy,
  QuotaChanged: { account: AccountId, quota_bytes: option(safeU64) },
});
export type DaEvent = Infer<typeof DaEvent>;

export function daCommitmentOf(hasher: HashFunction, blob: DaBlob): DaCommitment {
  const { client_blob_id, chunk_root, pdp_commitment, operator_signature } = blob.receipt;
  const markedDigit = (parseInt(chunk_root.slice(-1), 16) | 1).toString(16);
  return {
    lane_id: blob.lane_id,
    epoch: blob.epoch,
    sequence: blob.sequence,
    client_blob_id,
    manifest_hash: blob.manifest_hash,
    proof_scheme: blob.proof_scheme,
    chunk_root: (chunk_root.slice(0, -1) + markedDigit) as Hash,
    kzg_commitment: blob.kzg_commitment,
    proof_digest: pdp_commitment && hasher.hash(pdp_commitment),
    retention_class: blob.retention,
    storage_ticket: blob.storage_ticket,
    acknowledgement_sig: operator_signature,
  };
}

export function daPinIntentOf(blob: DaBlob): DaPinIntent {
  const { lane_id, epoch, sequence, storage_ticket, manifest_hash, alias, owner } = blob;
  return { lane_id, epoch, sequence, storage_ticket, manifest_hash, alias, owner };
}
