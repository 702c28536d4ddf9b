// The bodies of Torii's routes under /v1/da.
import {
  bool,
  enumeration,
  fixedBytes,
  type Infer,
  named,
  option,
  safeU64,
  string,
  struct,
  type Type,
  u16,
  u32,
  unitEnum,
  vec,
} from '@iroha-ts/codec';
import { PorProof } from '@iroha-ts/sorafs';
import { BlockCommit } from '../chain/commit.js';
import { AccountId } from '../ids/account-id.js';
import { HashType, PublicKeyType } from '../ids/crypto-types.js';
import { LaneId } from '../ids/dataspace.js';
import { Cursor } from '../queries/page.js';
import {
  DaCommitment,
  DaLocation,
  DaPinIntent,
  DaProofPolicies,
  DaSection,
  KzgPoint,
} from './bundle.js';
import { DaReceipt } from './ingest.js';
import { DaAlias, DaDigest } from './profile.js';
import { DA_PROOF_CHECKS } from './proof.js';

export const DaIngestReply = named(
  'DaIngestReply',
  struct({
    /** The same request was taken before, here or at another peer, and this is its receipt. */
    duplicate: bool,
    sequence: safeU64,
    receipt: DaReceipt,
    /** The service key that signed the receipt. */
    operator_key: PublicKeyType,
    location: option(DaLocation),
    /** How many peers have a share of the shards, and how many of them now hold it. */
    peers_assigned: u16,
    peers_holding: u16,
  }),
);
export type DaIngestReply = Infer<typeof DaIngestReply>;

const selectors = {
  storage_ticket: option(DaDigest),
  manifest_hash: option(DaDigest),
  alias: option(DaAlias),
  lane_id: option(LaneId),
  epoch: option(safeU64),
  sequence: option(safeU64),
};

/** A blob matches if it has every value that is given. */
export const DaSelector = named('DaSelector', struct(selectors));
export type DaSelector = Infer<typeof DaSelector>;

export const DaListRequest = named(
  'DaListRequest',
  struct({ ...selectors, limit: option(u32), cursor: option(Cursor) }),
);
export type DaListRequest = Infer<typeof DaListRequest>;

export interface DaPage<Item> {
  readonly items: readonly Item[];
  readonly next_cursor: string | null;
}

function pageOf<Item>(name: string, item: Type<Item>): Type<DaPage<Item>> {
  return named(name, struct({ items: vec(item), next_cursor: option(string) }));
}

const location = option(DaLocation);

export const PlacedDaCommitment = struct({ commitment: DaCommitment, location });
export type PlacedDaCommitment = Infer<typeof PlacedDaCommitment>;
export const DaCommitmentPage = pageOf('DaCommitmentPage', PlacedDaCommitment);

export const PlacedDaPinIntent = struct({ intent: DaPinIntent, location });
export type PlacedDaPinIntent = Infer<typeof PlacedDaPinIntent>;
export const DaPinIntentPage = pageOf('DaPinIntentPage', PlacedDaPinIntent);

export const DaVerdict = named(
  'DaVerdict',
  struct({
    valid: bool,
    failed_check: option(unitEnum(DA_PROOF_CHECKS)),
    error: option(string),
  }),
);
export type DaVerdict = Infer<typeof DaVerdict>;

/** All that it takes to check a proof without trusting the peer. */
export const DaBundle = named(
  'DaBundle',
  struct({ commit: BlockCommit, section: option(DaSection) }),
);
export type DaBundle = Infer<typeof DaBundle>;

export const DaProofPolicyList = named(
  'DaProofPolicyList',
  struct({ policy_hash: HashType, policies: DaProofPolicies }),
);
export type DaProofPolicyList = Infer<typeof DaProofPolicyList>;

export const DaQuota = named(
  'DaQuota',
  struct({ account: AccountId, used_bytes: safeU64, quota_bytes: safeU64, is_default: bool }),
);
export type DaQuota = Infer<typeof DaQuota>;

export const DaCursor = named(
  'DaCursor',
  struct({
    /** The account's own last sequence in the lane and epoch. */
    last_sequence: option(safeU64),
    /** One that is above it and free. Null if the account has used the greatest. */
    next_sequence: option(safeU64),
  }),
);
export type DaCursor = Infer<typeof DaCursor>;

export const DaKzgOpening = struct({
  element: fixedBytes(31),
  /** That the element is in the segment. */
  element_proof: KzgPoint,
  segment_commitment: KzgPoint,
  /** That the segment is in the blob. */
  segment_proof: KzgPoint,
});
export type DaKzgOpening = Infer<typeof DaKzgOpening>;

/** Shows a part of a blob against its record, by the scheme of its lane. */
export const DaOpening = named(
  'DaOpening',
  struct({
    storage_ticket: DaDigest,
    offset: safeU64,
    proof: enumeration({ Merkle: PorProof, Kzg: DaKzgOpening }),
  }),
);
export type DaOpening = Infer<typeof DaOpening>;
