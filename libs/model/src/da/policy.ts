// The network's policy for data availability, which is ledger state.
import {
  checked,
  CodecError,
  fromJson,
  type Infer,
  named,
  safeU64,
  struct,
  u16,
  u32,
  u64,
  vec,
  withDefault,
} from '@iroha-ts/codec';
import {
  DA_STORAGE_CLASSES,
  DaBlobClass,
  type DaRentQuote,
  DaRetention,
  MAX_DA_BLOB_BYTES,
  MAX_DA_CHUNK_BYTES,
} from './profile.js';

const GIB = 2 ** 30;
const DAY_SECS = 24 * 3600;
const MONTH_SECS = 30 * DAY_SECS;
const LONGEST_RETENTION_SECS = 36_500 * DAY_SECS;
const WHOLE_BPS = 10_000;

const RentRates = struct({
  /** In micro-XOR. */
  base_rate_per_gib_month: u64,
  protocol_reserve_bps: u16,
  pdp_bonus_bps: u16,
  potr_bonus_bps: u16,
  egress_credit_per_gib: u64,
});

const Fields = struct({
  max_blob_bytes: withDefault(u32, MAX_DA_BLOB_BYTES),
  max_chunk_bytes: withDefault(u32, MAX_DA_CHUNK_BYTES),
  /** For an account that has no quota of its own. Zero admits only those that have one. */
  default_quota_bytes: withDefault(safeU64, GIB / 4),
  /** What all such accounts may store together, since anyone may be able to make accounts. */
  shared_pool_bytes: withDefault(safeU64, 8 * GIB),
  max_retention_secs: withDefault(safeU64, 365 * DAY_SECS),
  /** For a class that `class_baselines` does not list. */
  baseline: withDefault(DaRetention, {
    hot_retention_secs: DAY_SECS,
    cold_retention_secs: MONTH_SECS,
    required_replicas: 2,
    storage_class: 'warm',
    governance_tag: 'da.default',
  }),
  class_baselines: withDefault(
    vec(struct({ blob_class: DaBlobClass, retention: DaRetention }), { max: 64 }),
    [],
  ),
  rent: withDefault(RentRates, {
    base_rate_per_gib_month: 250_000n,
    protocol_reserve_bps: 2000,
    pdp_bonus_bps: 500,
    potr_bonus_bps: 250,
    egress_credit_per_gib: 1500n,
  }),
});
export type DaPolicy = Infer<typeof Fields>;

function checkPolicy(policy: DaPolicy): DaPolicy {
  const { rent, class_baselines: classes } = policy;
  const baselines = [policy.baseline, ...classes.map(({ retention }) => retention)];
  const bounds: [name: string, value: number, most: number][] = [
    ['max_blob_bytes', policy.max_blob_bytes, MAX_DA_BLOB_BYTES],
    ['max_chunk_bytes', policy.max_chunk_bytes, MAX_DA_CHUNK_BYTES],
    ['max_retention_secs', policy.max_retention_secs, LONGEST_RETENTION_SECS],
    ["a baseline's retention", Math.max(...baselines.map(daLifeSecs)), policy.max_retention_secs],
    ['protocol_reserve_bps', rent.protocol_reserve_bps, WHOLE_BPS],
    ['pdp_bonus_bps', rent.pdp_bonus_bps, WHOLE_BPS],
    ['potr_bonus_bps', rent.potr_bonus_bps, WHOLE_BPS],
  ];
  for (const [name, value, most] of bounds) {
    if (value <= most) continue;
    throw new CodecError('invalid_value', `${name} is ${value}; the most is ${most}`);
  }
  if (new Set(classes.map(({ blob_class }) => nameOfClass(blob_class))).size < classes.length) {
    throw new CodecError('invalid_value', 'a blob class has two baselines');
  }
  return policy;
}

export const DaPolicy = named('DaPolicy', checked(Fields, checkPolicy));

/** Replay depends on it until a chain sets its own, so it never changes. */
export const DEFAULT_DA_POLICY: DaPolicy = fromJson(DaPolicy, {}, { chainDiscriminant: 0 });

function nameOfClass(blobClass: DaBlobClass): string {
  return blobClass.kind === 'Custom' ? `Custom ${blobClass.value}` : blobClass.kind;
}

/** How long a blob is kept. */
export function daLifeSecs(retention: DaRetention): number {
  return Math.max(retention.hot_retention_secs, retention.cold_retention_secs);
}

/** What was asked for, raised to the baseline of its class. */
export function enforcedDaRetention(
  policy: DaPolicy,
  blobClass: DaBlobClass,
  asked: DaRetention,
): DaRetention {
  const name = nameOfClass(blobClass);
  const listed = policy.class_baselines.find((it) => nameOfClass(it.blob_class) === name);
  const least = listed?.retention ?? policy.baseline;
  const coldness = (it: DaRetention): number => DA_STORAGE_CLASSES.indexOf(it.storage_class);
  return {
    hot_retention_secs: Math.max(asked.hot_retention_secs, least.hot_retention_secs),
    cold_retention_secs: Math.max(asked.cold_retention_secs, least.cold_retention_secs),
    required_replicas: Math.max(asked.required_replicas, least.required_replicas, 1),
    storage_class: (coldness(asked) < coldness(least) ? asked : least).storage_class,
    governance_tag: asked.governance_tag || least.governance_tag,
  };
}

/** Size and time are rounded up to whole GiB and 30-day months. */
export function quoteDaRent(
  { rent }: DaPolicy,
  totalSize: number,
  retention: DaRetention,
): DaRentQuote {
  const units = (value: number, unit: number): bigint =>
    (BigInt(Math.max(value, 1)) + BigInt(unit - 1)) / BigInt(unit);
  const base_rent =
    rent.base_rate_per_gib_month * units(totalSize, GIB) * units(daLifeSecs(retention), MONTH_SECS);
  const share = (bps: number): bigint => (base_rent * BigInt(bps)) / BigInt(WHOLE_BPS);
  const protocol_reserve = share(rent.protocol_reserve_bps);
  return {
    base_rent,
    protocol_reserve,
    provider_reward: base_rent - protocol_reserve,
    pdp_bonus: share(rent.pdp_bonus_bps),
    potr_bonus: share(rent.potr_bonus_bps),
    egress_credit_per_gib: rent.egress_credit_per_gib,
  };
}
