import type { Hash, PublicKey } from '@iroha-ts/crypto';

// The ledger stores what these functions return under the state root, so they are part of the
// chain's format: changing a result forks every existing chain.

/** How many heights a leader that lost its view stays at the back of the order. */
export const DEMOTION_HEIGHTS = 512;

/** A validator that leads last at every height below `until_height`. */
export interface Demotion {
  readonly key: PublicKey;
  readonly until_height: number;
}

interface Member {
  readonly key: PublicKey;
  readonly weight: bigint;
}

interface Seat {
  readonly index: number;
  readonly weight: bigint;
}

export interface LeaderOrderOptions {
  readonly validators: readonly Member[];
  /** The height to be agreed on. */
  readonly height: number;
  /** The epoch seed under NPoS; null rotates through the set. */
  readonly seed: Hash | null;
  readonly demotions: readonly Demotion[];
}

/**
 * Rule L1: every validator index exactly once, the demoted ones last. View `v` is led by
 * `order[v % order.length]`. With a seed, the chance of leading is proportional to weight.
 */
export function leaderOrder({ validators, height, seed, demotions }: LeaderOrderOptions): number[] {
  const demoted = new Set(
    demotions.filter((demotion) => demotion.until_height > height).map(({ key }) => key),
  );
  const front: Seat[] = [];
  const back: Seat[] = [];
  validators.forEach(({ key, weight }, index) => {
    (demoted.has(key) ? back : front).push({ index, weight });
  });
  const ordered = seed === null ? rotate(front, height) : drawByWeight(front, seed, height);
  return [...ordered, ...rotate(back, height)].map(({ index }) => index);
}

export interface NextDemotionsOptions {
  /** The validators and leader order of the committed height. */
  readonly validators: readonly Member[];
  readonly leaders: readonly number[];
  /** The committed header's height and view. */
  readonly height: number;
  readonly view: number;
  readonly demotions: readonly Demotion[];
}

/**
 * Rule L2: the demotions in force after a block, newest first. The leaders of the views before the
 * block's own are demoted, and its proposer is restored. Older demotions give way so that the
 * demoted always weigh less than a third, which leaves honest validators in the rotation.
 */
export function nextDemotions(options: NextDemotionsOptions): Demotion[] {
  const { validators, leaders, height, view, demotions } = options;
  const leaderOf = (of: number): PublicKey | undefined =>
    validators[leaders[of % leaders.length] ?? -1]?.key;

  const candidates: Demotion[] = [];
  for (let lost = 0; lost < Math.min(view, leaders.length); lost++) {
    const key = leaderOf(lost);
    if (key !== undefined) candidates.push({ key, until_height: height + 1 + DEMOTION_HEIGHTS });
  }
  candidates.push(...demotions.filter((demotion) => demotion.until_height > height + 1));

  const eligible = new Map(validators.map(({ key, weight }) => [key, weight]));
  const total = validators.reduce((sum, { weight }) => sum + weight, 0n);
  const proposer = leaderOf(view);
  const kept: Demotion[] = [];
  let demotedWeight = 0n;
  for (const demotion of candidates) {
    const weight = eligible.get(demotion.key);
    if (weight === undefined || demotion.key === proposer) continue;
    if (3n * (demotedWeight + weight) >= total) continue;
    eligible.delete(demotion.key);
    demotedWeight += weight;
    kept.push(demotion);
  }
  return kept;
}

function rotate(seats: readonly Seat[], height: number): Seat[] {
  const start = seats.length === 0 ? 0 : height % seats.length;
  return [...seats.slice(start), ...seats.slice(0, start)];
}

function drawByWeight(seats: readonly Seat[], seed: Hash, height: number): Seat[] {
  const next = splitMix64(seed, height);
  const left = [...seats];
  const drawn: Seat[] = [];
  let total = left.reduce((sum, { weight }) => sum + weight, 0n);
  while (total > 0n) {
    // 128 bits make the bias of the remainder negligible for any sum of 64-bit weights.
    let ticket = ((next() << 64n) | next()) % total;
    const position = left.findIndex(({ weight }) => (ticket -= weight) < 0n);
    for (const seat of left.splice(position, 1)) {
      drawn.push(seat);
      total -= seat.weight;
    }
  }
  return [...drawn, ...left];
}

/** The seed is public and nobody can choose it, so the draw needs to be even but not secret. */
function splitMix64(seed: Hash, height: number): () => bigint {
  let state = BigInt(height);
  const next = (): bigint => {
    state = BigInt.asUintN(64, state + 0x9e3779b97f4a7c15n);
    let mixed = BigInt.asUintN(64, (state ^ (state >> 30n)) * 0xbf58476d1ce4e5b9n);
    mixed = BigInt.asUintN(64, (mixed ^ (mixed >> 27n)) * 0x94d049bb133111ebn);
    return mixed ^ (mixed >> 31n);
  };
  for (let offset = 0; offset < seed.length; offset += 16) {
    state = next() ^ BigInt(`0x${seed.slice(offset, offset + 16)}`);
  }
  return next;
}
