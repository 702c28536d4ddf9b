import {
  boundedBytes,
  enumeration,
  type Infer,
  option,
  safeU64,
  struct,
  u32,
  vec,
} from '@iroha-ts/codec';
import {
  BlockManifest,
  BlsSignatureType,
  Certificate,
  HashType,
  MAX_BLOCK_TRANSACTIONS,
  MAX_TRANSACTION_BYTES,
  MAX_VALIDATORS,
  Vote,
} from '@iroha-ts/model';

/** A chunk holds at most this many transactions. */
export const MAX_CHUNK_TRANSACTIONS = 4096;

/** A validator gives up `view`. It signs the view of its lock, and sends the best lock it knows. */
export const TimeoutVote = struct({
  height: safeU64,
  view: safeU64,
  lock_view: option(safeU64),
  signature: BlsSignatureType,
  highest: option(Certificate),
});
export type TimeoutVote = Infer<typeof TimeoutVote>;

/** The validators that reported the same lock view, and so signed the same bytes. */
export const TimeoutGroup = struct({
  lock_view: option(safeU64),
  signers: boundedBytes(MAX_VALIDATORS / 8),
  signature: BlsSignatureType,
});
export type TimeoutGroup = Infer<typeof TimeoutGroup>;

/** A quorum gave up `view`. `highest` is at least as recent as every lock that they reported. */
export const TimeoutCertificate = struct({
  height: safeU64,
  view: safeU64,
  groups: vec(TimeoutGroup, { max: MAX_VALIDATORS }),
  highest: option(Certificate),
});
export type TimeoutCertificate = Infer<typeof TimeoutCertificate>;

/** The height is the header's. After view 0, `justification` ends the view before. */
export const Proposal = struct({
  view: safeU64,
  manifest: BlockManifest,
  justification: option(TimeoutCertificate),
  signature: BlsSignatureType,
});
export type Proposal = Infer<typeof Proposal>;

/** A leader's signature, passed to a validator that seems to hold another for the same view. */
export const ProposalWitness = struct({
  height: safeU64,
  view: safeU64,
  block_hash: HashType,
  signature: BlsSignatureType,
});
export type ProposalWitness = Infer<typeof ProposalWitness>;

/** Names an RBC session. */
export const SessionId = struct({ height: safeU64, block_hash: HashType });
export type SessionId = Infer<typeof SessionId>;

/** Bit `i` of `missing`, lowest bit first, asks for the manifest's transaction `i`. */
export const ChunkRequest = struct({
  height: safeU64,
  block_hash: HashType,
  missing: boundedBytes(MAX_BLOCK_TRANSACTIONS / 8),
});
export type ChunkRequest = Infer<typeof ChunkRequest>;

/** Transactions of a block, each of which proves itself against the manifest's hash. */
export const Chunk = struct({
  height: safeU64,
  block_hash: HashType,
  transactions: vec(struct({ index: u32, envelope: boundedBytes(MAX_TRANSACTION_BYTES) }), {
    max: MAX_CHUNK_TRANSACTIONS,
  }),
});
export type Chunk = Infer<typeof Chunk>;

export const ConsensusMessage = enumeration({
  Proposal,
  Vote,
  Certificate,
  Timeout: TimeoutVote,
  TimeoutCertificate,
  Witness: ProposalWitness,
  ManifestRequest: SessionId,
  Manifest: BlockManifest,
  ChunkRequest,
  Chunk,
  Ready: SessionId,
  Deliver: SessionId,
});
export type ConsensusMessage = Infer<typeof ConsensusMessage>;

/** The height that a message is about. */
export function heightOf(message: ConsensusMessage): number {
  switch (message.kind) {
    case 'Proposal':
      return message.value.manifest.header.height;
    case 'Manifest':
      return message.value.header.height;
    case 'Vote':
    case 'Certificate':
      return message.value.subject.height;
    default:
      return message.value.height;
  }
}

/** The kind of a message, with the phase of a vote or certificate. */
export function labelOf(message: ConsensusMessage): string {
  const hasPhase = message.kind === 'Vote' || message.kind === 'Certificate';
  return hasPhase ? `${message.kind} ${message.value.subject.phase}` : message.kind;
}
