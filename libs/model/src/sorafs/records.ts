import {
  boundedBytes,
  boundedString,
  encodeUtf8,
  fixedHex,
  type Infer,
  named,
  option,
  safeU64,
  string,
  struct,
  u16,
  u32,
  u64,
  unitEnum,
  vec,
  withBase64,
  withText,
} from '@iroha-ts/codec';
import { blake3Hex, type PublicKey } from '@iroha-ts/crypto';
import { Cid, PorCommitment, StorageClass } from '@iroha-ts/sorafs';
import { AccountId } from '../ids/account-id.js';
import { PublicKeyType } from '../ids/crypto-types.js';
import { invalidText } from '../ids/invalid-text.js';

/** A pin holds its manifest, and is written again whenever a replica comes or goes. */
export const MAX_PINNED_MANIFEST_BYTES = 16 * 1024;
export const MAX_PIN_REPLICAS = 16;

/** A manifest's digest, or the id of a provider, an order or a challenge. */
export const SorafsId = withText(fixedHex(32), {
  parse(text) {
    if (/^[0-9a-f]{64}$/i.test(text.trim())) return text.trim().toLowerCase();
    throw invalidText(text, 'a digest or an id', 'expected 64 hex digits');
  },
  format: (id) => id,
  schema: { pattern: '^[0-9A-Fa-f]{64}$' },
});
export const PinnedManifest = withBase64(boundedBytes(MAX_PINNED_MANIFEST_BYTES));
export const SorafsReason = boundedString(256);

/** A peer is at most one provider, so the replicas of a pin lie on different peers. */
export function providerIdOf(peer: PublicKey): string {
  return blake3Hex(encodeUtf8(`iroha_ts.v1.sorafs.provider ${peer}`));
}

export const PIN_STATUSES = ['Pending', 'Active', 'Retired'] as const;

/** One account's wish that a manifest's content be kept. Others may pin the same manifest. */
export const Pin = named(
  'Pin',
  struct({
    digest: SorafsId,
    owner: AccountId,
    /** Pending until a first provider has proved that it holds the content. */
    status: unitEnum(PIN_STATUSES),
    /** This and the next five are read from the manifest. */
    root_cid: Cid,
    content_length: safeU64,
    car_size: safeU64,
    min_replicas: u16,
    storage_class: StorageClass,
    retention_epoch: u64,
    /** These two are the owner's word, which each provider checks against the content. */
    chunk_digest_sha3_256: SorafsId,
    por: PorCommitment,
    /** The providers that have proved their copies. */
    replicas: vec(SorafsId),
    /** Those that let it down since it last had all its replicas, oldest first. */
    passed_over: vec(SorafsId),
    /** How often that happened. Each time doubles the wait for the next order. */
    misses: u32,
    registered_at_ms: safeU64,
    upload_by_ms: option(safeU64),
    expires_at_ms: option(safeU64),
    retirement: option(struct({ at_ms: safeU64, reason: option(string), forget_at_ms: safeU64 })),
    manifest: PinnedManifest,
  }),
);
export type Pin = Infer<typeof Pin>;

/** Only an Active provider gets orders. A Lost one also loses the replicas that it had. */
export const PROVIDER_STATUSES = ['Active', 'Suspended', 'Lost'] as const;

export const Provider = named(
  'Provider',
  struct({
    id: SorafsId,
    peer: PublicKeyType,
    owner: option(AccountId),
    status: unitEnum(PROVIDER_STATUSES),
    /** As its service declared. */
    capacity_bytes: safeU64,
    /** As its owner set. The lower of the two counts. */
    limit_bytes: option(safeU64),
    /** By its orders, whether they are stored yet or not. */
    used_bytes: safeU64,
    passed_challenges: safeU64,
    failed_challenges: safeU64,
    /** When its service last declared its capacity or answered a challenge. */
    seen_at_ms: option(safeU64),
    /** Its next scheduled challenges or, while it is Lost, the removal of its orders. */
    due_at_ms: option(safeU64),
    /** When the samples that accounts have asked of it will all have been earned back. */
    rested_at_ms: safeU64,
  }),
);
export type Provider = Infer<typeof Provider>;

export function freeBytesOf({ capacity_bytes, limit_bytes, used_bytes }: Provider): number {
  return Math.max(0, Math.min(capacity_bytes, limit_bytes ?? capacity_bytes) - used_bytes);
}

export const ORDER_STATUSES = ['Issued', 'Proving', 'Stored'] as const;

/** One provider's part in one pin. */
export const ReplicationOrder = named(
  'ReplicationOrder',
  struct({
    id: SorafsId,
    digest: SorafsId,
    owner: AccountId,
    provider_id: SorafsId,
    status: unitEnum(ORDER_STATUSES),
    bytes: safeU64,
    issued_at_ms: safeU64,
    /** While it is Issued. */
    deadline_ms: option(safeU64),
    open_challenge: option(SorafsId),
    /** When another provider last challenged it. */
    doubted_at_ms: option(safeU64),
  }),
);
export type ReplicationOrder = Infer<typeof ReplicationOrder>;

/** One is Cancelled when its order ends first. */
export const CHALLENGE_STATUSES = ['Open', 'Passed', 'Failed', 'Cancelled'] as const;

export const Challenge = named(
  'Challenge',
  struct({
    id: SorafsId,
    order_id: SorafsId,
    digest: SorafsId,
    owner: AccountId,
    provider_id: SorafsId,
    status: unitEnum(CHALLENGE_STATUSES),
    /** `completion`, `scheduled`, or the challenger's own words. */
    reason: string,
    samples: u32,
    /** Drawn by the first block that another peer proposes. The deadline runs from there. */
    seed: option(SorafsId),
    opened_at_ms: safeU64,
    deadline_ms: option(safeU64),
    closed_at_ms: option(safeU64),
    failure: option(string),
  }),
);
export type Challenge = Infer<typeof Challenge>;

export const Quota = named(
  'Quota',
  struct({
    account: AccountId,
    /** Each live pin's archive, times its `min_replicas`. */
    used_bytes: safeU64,
    pins: u32,
    /** Null where the chain's default applies. */
    limit_bytes: option(safeU64),
  }),
);
export type Quota = Infer<typeof Quota>;
