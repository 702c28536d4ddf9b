import {
  bool,
  boundedBytes,
  boundedString,
  concatBytes,
  defineFrame,
  encodeUtf8,
  fixedHex,
  type Frame,
  fromHex,
  type Infer,
  option,
  safeU64,
  struct,
  u16,
  u8,
  vec,
} from '@iroha-ts/codec';
import { blake3Hex } from '@iroha-ts/crypto';
import { byteList } from '../json-forms.js';
import { readU64le, u64le } from '../little-endian.js';

/** A bound for the rare seed whose sequence soon repeats. Others need a few times the count. */
const DRAWS_PER_SAMPLE = 256;

/** Distinct leaves: `count` of them, or all if there are fewer. The seed's first 8 bytes decide. */
export function sampleLeaves(seed: string, count: number, leafCount: number): number[] {
  const wanted = Math.min(count, leafCount);
  const leaves = new Set<number>();
  let state = readU64le(fromHex(seed), 0);
  for (let draw = 0; leaves.size < wanted && draw < wanted * DRAWS_PER_SAMPLE; draw++) {
    state = splitMix64(state);
    leaves.add(Number(state % BigInt(leafCount)));
  }
  return [...leaves];
}

function splitMix64(state: bigint): bigint {
  const scramble = (value: bigint, shift: bigint, factor: bigint): bigint =>
    BigInt.asUintN(64, (value ^ (value >> shift)) * factor);
  const stepped = BigInt.asUintN(64, state + 0x9e3779b97f4a7c15n);
  const mixed = scramble(scramble(stepped, 30n, 0xbf58476d1ce4e5b9n), 27n, 0x94d049bb133111ebn);
  return mixed ^ (mixed >> 31n);
}

export interface SeedInput {
  readonly randomness: string;
  readonly vrfOutput?: string | null;
  readonly manifestDigest: string;
  readonly epoch: number | bigint;
}

export function challengeSeed({ randomness, vrfOutput, manifestDigest, epoch }: SeedInput): string {
  return derive('seed', [randomness, vrfOutput ?? '00'.repeat(32), manifestDigest], [epoch]);
}

export interface IdInput {
  readonly seed: string;
  readonly manifestDigest: string;
  readonly providerId: string;
  readonly epoch: number | bigint;
  readonly round: number | bigint;
}

export function challengeId({ seed, manifestDigest, providerId, epoch, round }: IdInput): string {
  return derive('id', [seed, manifestDigest, providerId], [epoch, round]);
}

function derive(purpose: string, digests: string[], counters: (number | bigint)[]): string {
  const label = encodeUtf8(`sorafs:por:${purpose}:v1`);
  return blake3Hex(concatBytes(label, ...digests.map(fromHex), ...counters.map(u64le)));
}

const Evidence = byteList(boundedBytes(1024), 1024);

/** A challenge as upstream's nodes exchange it. */
export const PorChallenge = struct({
  version: u8,
  challenge_id: fixedHex(32),
  manifest_digest: fixedHex(32),
  provider_id: fixedHex(32),
  epoch_id: safeU64,
  drand_round: safeU64,
  drand_randomness: fixedHex(32),
  drand_signature: Evidence,
  vrf_output: option(fixedHex(32, { spread: true })),
  vrf_proof: option(Evidence),
  forced: bool,
  chunking_profile: boundedString(64),
  seed: fixedHex(32),
  sample_tier: u16,
  sample_count: u16,
  sample_indices: vec(safeU64, { max: 65_535 }),
  issued_at: safeU64,
  deadline_at: safeU64,
});
export type PorChallenge = Infer<typeof PorChallenge>;

export const PorChallengeFrame: Frame<PorChallenge> = defineFrame(
  'sorafs_manifest::por::PorChallengeV1',
  PorChallenge,
);
