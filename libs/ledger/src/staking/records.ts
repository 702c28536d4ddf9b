import { type Infer, option, safeU64, struct, u32, vec } from '@iroha-ts/codec';
import { AccountId, MAX_VALIDATORS, Numeric, PublicKeyType } from '@iroha-ts/model';

/**
 * Everything in custody behind one peer. Accounts hold shares of it, so a slash changes only this
 * record however many they are. A share is worth exactly one until then.
 */
export const Pool = struct({
  quantity: Numeric,
  shares: Numeric,
  /** The shares that are not unbonding. */
  bonded_shares: Numeric,
  /** The decimal places of the stake asset, to which a share's worth is rounded. */
  scale: u32,
});
export type Pool = Infer<typeof Pool>;

export const MAX_UNBONDINGS = 32;

/** One account's shares of one pool. */
export const Holding = struct({
  bonded_shares: Numeric,
  /** Oldest first. `weighs_until` is the last height at which the shares can give weight. */
  unbonding: vec(struct({ shares: Numeric, weighs_until: safeU64 }), { max: MAX_UNBONDINGS }),
});
export type Holding = Infer<typeof Holding>;

/** Whose oldest unbonding has this place in the release queue. */
export const Staker = struct({ account: AccountId, peer: PublicKeyType });
export type Staker = Infer<typeof Staker>;

/** The number of pools, and the places in the release queue from `first_release` to before `next`. */
export const CustodyCounts = struct({
  pools: safeU64,
  first_release: safeU64,
  next_release: safeU64,
});
export type CustodyCounts = Infer<typeof CustodyCounts>;

export const Candidate = struct({ key: PublicKeyType, stake: Numeric });
export type Candidate = Infer<typeof Candidate>;

/** Who stands for the next epoch, and its last height. */
export const Ballot = struct({
  candidates: vec(Candidate, { max: MAX_VALIDATORS }),
  last_height: safeU64,
});
export type Ballot = Infer<typeof Ballot>;

/** The heights of the running epoch. Its index and seed are in the schedule. */
export const EpochSpan = struct({
  /** The first height of the first epoch. */
  npos_from: safeU64,
  first_height: safeU64,
  last_height: safeU64,
  /** The block at whose end the ballot is drawn up. */
  closing_height: safeU64,
  ballot: option(Ballot),
});
export type EpochSpan = Infer<typeof EpochSpan>;
