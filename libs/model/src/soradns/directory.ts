// Resolver directories: their records, instructions and events.
import {
  bool,
  boundedString,
  enumeration,
  fixedBytes,
  fixedHex,
  type Infer,
  named,
  nonZero,
  option,
  safeU64,
  struct,
  u16,
  u32,
  unitEnum,
  vec,
} from '@iroha-ts/codec';
import { ED25519_SIGNATURE_BYTES } from '@iroha-ts/crypto';
import { PublicKeyType } from '../ids/crypto-types.js';

export const MAX_RELEASE_SIGNERS = 32;
export const MAX_DIRECTORY_RESOLVERS = 256;
export const MAX_REVOKED_RESOLVERS = 1024;

const Digest = fixedHex(32);
const Signature = fixedBytes(ED25519_SIGNATURE_BYTES);

/** What the builder of a directory signs. `root_hash` is also the directory's id. */
const built = {
  root_hash: Digest,
  record_version: u16,
  created_at_ms: safeU64,
  rad_count: u32,
  directory_json_sha256: Digest,
  previous_root: option(Digest),
  /** The root of the archive that holds the listing and the attestations. */
  proof_manifest_cid: boundedString(128),
  builder_public_key: PublicKeyType,
  builder_signature: Signature,
};

export const BuiltDirectory = named('BuiltDirectory', struct(built));
export type BuiltDirectory = Infer<typeof BuiltDirectory>;

export const DirectoryRecord = named(
  'DirectoryRecord',
  struct({ ...built, published_at_block: safeU64, published_at_unix: safeU64 }),
);
export type DirectoryRecord = Infer<typeof DirectoryRecord>;

const approval = { public_key: PublicKeyType, signature: Signature };

export const DirectoryApproval = named('DirectoryApproval', struct(approval));
export type DirectoryApproval = Infer<typeof DirectoryApproval>;

const release = {
  /** Its place among the directories that this chain has published, from 1. */
  sequence: safeU64,
  /** Of the pinned manifest of its archive. */
  manifest_digest: Digest,
  approvals: vec(DirectoryApproval, { max: MAX_RELEASE_SIGNERS }),
};

export const DirectoryDraft = named(
  'DirectoryDraft',
  struct({ record: BuiltDirectory, ...release, submitted_at_ms: safeU64 }),
);
export type DirectoryDraft = Infer<typeof DirectoryDraft>;

export const PublishedDirectory = named(
  'PublishedDirectory',
  struct({ directory_id_hex: Digest, record: DirectoryRecord, ...release }),
);
export type PublishedDirectory = Infer<typeof PublishedDirectory>;

export const DirectoryRotationPolicy = named(
  'DirectoryRotationPolicy',
  struct({
    /** Between two publications. */
    min_interval_ms: safeU64,
    /** Between a draft's own date and the block that it is submitted in. */
    max_skew_ms: safeU64,
    /** Whether a directory must differ from the one before it. */
    require_change: bool,
    /** How many release signers must approve a draft. */
    council_threshold: nonZero(u16),
  }),
);
export type DirectoryRotationPolicy = Infer<typeof DirectoryRotationPolicy>;

export const REVOKE_REASONS = [
  'OperatorRequest',
  'GovernanceAction',
  'IntegrityViolation',
] as const;

const revocation = { resolver_id: Digest, reason: unitEnum(REVOKE_REASONS) };

export const ResolverRevocation = named(
  'ResolverRevocation',
  struct({ ...revocation, revoked_at_ms: safeU64 }),
);
export type ResolverRevocation = Infer<typeof ResolverRevocation>;

const council = {
  release_signers: vec(PublicKeyType, { max: MAX_RELEASE_SIGNERS }),
  policy: DirectoryRotationPolicy,
  revocations: vec(ResolverRevocation, { max: MAX_REVOKED_RESOLVERS }),
};

/** Who may release a directory, by what rules, and which resolvers are barred meanwhile. */
export const DirectoryCouncil = struct(council);
export type DirectoryCouncil = Infer<typeof DirectoryCouncil>;

export const DEFAULT_DIRECTORY_COUNCIL: DirectoryCouncil = {
  release_signers: [],
  policy: {
    min_interval_ms: 6 * 60 * 60 * 1000,
    max_skew_ms: 5 * 60 * 1000,
    require_change: true,
    council_threshold: 3,
  },
  revocations: [],
};

export const ResolverDirectoryView = named(
  'ResolverDirectoryView',
  struct({
    height: safeU64,
    /** An approval signs it, so that it counts on this chain alone. */
    genesis_hash: Digest,
    ...council,
    latest: option(PublishedDirectory),
    drafts: vec(DirectoryDraft),
  }),
);
export type ResolverDirectoryView = Infer<typeof ResolverDirectoryView>;

export const SubmitDirectoryDraft = struct({ record: BuiltDirectory, manifest_digest: Digest });
export type SubmitDirectoryDraft = Infer<typeof SubmitDirectoryDraft>;

export const ApproveDirectoryDraft = struct({ directory_id: Digest, ...approval });
export type ApproveDirectoryDraft = Infer<typeof ApproveDirectoryDraft>;

export const PublishDirectory = struct({ directory_id: Digest, expected_prev: option(Digest) });
export type PublishDirectory = Infer<typeof PublishDirectory>;

export const RevokeResolver = struct(revocation);
export type RevokeResolver = Infer<typeof RevokeResolver>;

export const UnrevokeResolver = struct({ resolver_id: Digest });
export type UnrevokeResolver = Infer<typeof UnrevokeResolver>;

/** The body of adding one and of removing one. */
export const ReleaseSigner = struct({ public_key: PublicKeyType });
export type ReleaseSigner = Infer<typeof ReleaseSigner>;

export const SetDirectoryRotationPolicy = struct({ policy: DirectoryRotationPolicy });
export type SetDirectoryRotationPolicy = Infer<typeof SetDirectoryRotationPolicy>;

const archived = { directory_id: Digest, car_cid: built.proof_manifest_cid };

export const SoradnsEvent = enumeration({
  DraftSubmitted: { ...archived, builder_public_key: PublicKeyType },
  Published: {
    ...archived,
    previous_directory_id: option(Digest),
    directory_json_sha256: Digest,
  },
  Revoked: RevokeResolver,
  Unrevoked: UnrevokeResolver,
  ReleaseSignerAdded: ReleaseSigner,
  ReleaseSignerRemoved: ReleaseSigner,
  PolicyUpdated: SetDirectoryRotationPolicy,
  DraftApproved: { directory_id: Digest, public_key: PublicKeyType },
});
export type SoradnsEvent = Infer<typeof SoradnsEvent>;

/** In the order of the bits of a filter's event set. */
export const SORADNS_EVENTS = [
  'DraftSubmitted',
  'Published',
  'Revoked',
  'Unrevoked',
  'ReleaseSignerAdded',
  'ReleaseSignerRemoved',
  'PolicyUpdated',
  'DraftApproved',
] as const satisfies readonly SoradnsEvent['kind'][];
