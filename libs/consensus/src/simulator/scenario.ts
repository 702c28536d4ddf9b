import type { Tuning } from '../options.js';
import type { Random } from './random.js';

/** What the validators of the coalition do, besides running the real core. */
export const ATTACKS = ['equivocate', 'withhold', 'invalid', 'future', 'forge', 'unlock'] as const;
export type Attack = (typeof ATTACKS)[number];

/** All roles but `correct` and `observer` count against the fault budget. */
export type Role = 'correct' | 'observer' | 'dead' | 'wiped' | 'twin' | 'byzantine';

/** The validator set from a height on: the weight of each key, or 0 if it is not a member. */
export interface Era {
  readonly fromHeight: number;
  readonly weights: readonly bigint[];
}

/** Everything about a run that is fixed before it starts. */
export interface Scenario {
  /** The size of the first validator set. */
  readonly size: number;
  readonly mode: 'Permissioned' | 'Npos';
  /** One for each key. */
  readonly roles: readonly Role[];
  readonly eras: readonly Era[];
  readonly attacks: readonly Attack[];
  /** The faults of the network and the machines stop at this time. The attacks never do. */
  readonly healAtMs: number;
  readonly transactions: number;
  readonly lossRate: number;
  readonly duplicationRate: number;
  readonly gossipLossRate: number;
  readonly maxDelayMs: number;
  readonly hasPartitions: boolean;
  /** Whether some kinds of message are cut off for a while, which strands locks and decisions. */
  readonly hasCensorship: boolean;
  /** The chance of a crash before each action. */
  readonly crashRate: number;
  /** Whether every peer crashes at the same moment. */
  readonly hasBlackout: boolean;
  readonly maxSkewMs: number;
  /** It stays this slow after healing. */
  readonly executionMs: number;
  readonly collectorsK: number;
  readonly redundantSendR: number;
  readonly daEnabled: boolean;
  readonly tuning: Partial<Tuning>;
}

const SIZES = [1, 2, 3, 4, 4, 4, 4, 4, 5, 5, 6, 6, 7, 7, 7, 10];
const FAULTY_ROLES: Role[] = [
  'byzantine',
  'byzantine',
  'byzantine',
  'twin',
  'twin',
  'wiped',
  'dead',
];

export function drawScenario(random: Random): Scenario {
  const size = random.pick(SIZES);
  const mode = random.chance(0.35) ? 'Npos' : 'Permissioned';
  const eras = drawEras(random, size, mode);
  return {
    size,
    mode,
    roles: drawRoles(random, eras),
    eras,
    attacks: random.some(ATTACKS, 0.45),
    healAtMs: random.int(2000, 12_000),
    transactions: random.int(3, 12),
    lossRate: random.pick([0, 0, 0.05, 0.2, 0.4]),
    duplicationRate: random.pick([0, 0.1]),
    gossipLossRate: random.pick([0, 0.2, 0.8]),
    maxDelayMs: random.pick([5, 5, 60, 600]),
    hasPartitions: random.chance(0.4),
    hasCensorship: random.chance(0.5),
    crashRate: random.pick([0, 0, 0.005, 0.03]),
    hasBlackout: random.chance(0.2),
    maxSkewMs: random.pick([0, 0, 300, 3000]),
    executionMs: random.chance(0.05) ? 4000 : random.pick([2, 2, 40, 300]),
    collectorsK: random.pick([1, 1, 2, 3]),
    redundantSendR: random.pick([0, 1, 2]),
    daEnabled: random.chance(0.8),
    tuning: {
      parallelTopologyFanout: random.pick([0, 0, 1]),
      chunkMaxBytes: random.pick([16, 65_536]),
      storeMaxBytes: random.chance(0.15) ? 64 : 1 << 20,
    },
  };
}

/** The last key starts outside the set. Each later era adds, removes or reweighs a member. */
function drawEras(random: Random, size: number, mode: Scenario['mode']): Era[] {
  const weight = (): bigint => (mode === 'Npos' ? BigInt(random.int(1, 6)) * 10n ** 18n : 1n);
  let era: Era = { fromHeight: 0, weights: [...Array.from({ length: size }, weight), 0n] };
  const eras = [era];
  for (let changes = random.pick([0, 0, 1, 3]); changes > 0; changes--) {
    const changed = random.chance(0.5) ? size : random.int(0, size);
    const weights = era.weights.map((old, key) => {
      if (key !== changed) return old;
      return old > 0n && (mode === 'Permissioned' || random.chance(0.5)) ? 0n : weight();
    });
    if (weights.every((member) => member === 0n)) break;
    era = { fromHeight: Math.max(3, era.fromHeight) + random.int(1, 2), weights };
    eras.push(era);
  }
  return eras;
}

/** Makes keys faulty for as long as they weigh less than a third in every era. */
function drawRoles(random: Random, eras: readonly Era[]): Role[] {
  const keys = [...(eras[0]?.weights.keys() ?? [])];
  const isMember = (key: number): boolean => eras.some(({ weights }) => weights[key] !== 0n);
  const roles = keys.map((key): Role => (isMember(key) ? 'correct' : 'observer'));
  const faulty: number[] = [];
  const sum = (weights: readonly bigint[], of: readonly number[]): bigint =>
    of.reduce((total, key) => total + (weights[key] ?? 0n), 0n);
  for (const key of random.chance(0.15) ? [] : random.shuffle(keys.filter(isMember))) {
    if (eras.some(({ weights }) => 3n * sum(weights, [...faulty, key]) >= sum(weights, keys)))
      continue;
    faulty.push(key);
    roles[key] = random.pick(FAULTY_ROLES);
  }
  return roles;
}
