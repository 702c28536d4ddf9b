// Retrievability challenges: opened without a seed, seeded by a block, and judged by their proof.
import type { Challenge, ReplicationOrder, SorafsBody } from '@iroha-ts/model';
import { MAX_POR_SAMPLE_BYTES, porProblem, sampleLeaves } from '@iroha-ts/sorafs';
import { RejectionError } from '../errors.js';
import { instruction } from '../instructions/instruction.js';
import { byPlane } from '../planes/service-keys.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { moveOrder, repairOrder, storeOrder } from './orders.js';
import { actingProviderId, loseProvider, requireProvider } from './providers.js';
import {
  changeOrder,
  changeProvider,
  closeChallenge,
  deriveId,
  emit,
  pinOf,
  settingsOf,
} from './state.js';
import { pinKey } from './tables.js';

/** Closed ones that a pin keeps, beside those that are open. */
const KEPT_CHALLENGES = 32;
/** Of an answer's transaction, without its samples. */
const ANSWER_BYTES = 1024;

/** No more than one transaction can carry, or an honest provider could not answer. */
function answerable(world: World, samples: number): number {
  const room = world.parameters.get().transaction.max_tx_bytes - ANSWER_BYTES;
  return Math.max(1, Math.min(samples, Math.floor(room / MAX_POR_SAMPLE_BYTES)));
}

export function openChallenge(
  world: World,
  order: ReplicationOrder,
  reason: string,
  wanted = settingsOf(world).challenge_samples,
): void {
  const samples = answerable(world, wanted);
  const { id: order_id, digest, owner, provider_id } = order;
  const rows = world.rows(tables.challenges);
  forgetOldChallenges(world, order);
  let id = deriveId('challenge', order_id, world.height);
  while (rows.has(id)) id = deriveId('challenge', id);
  const challenge: Challenge = {
    ...{ id, order_id, digest, owner, provider_id, status: 'Open', reason, samples },
    ...{ seed: null, opened_at_ms: world.timeMs, deadline_ms: null },
    ...{ closed_at_ms: null, failure: null },
  };
  rows.set(id, challenge);
  changeOrder(world, order_id, { open_challenge: id });
  emit(world, { kind: 'ChallengeOpened', value: challenge });
}

/** Failures are what an operator looks for, so they may fill half of the history however old. */
function forgetOldChallenges(world: World, order: ReplicationOrder): void {
  const rows = world.rows(tables.challenges);
  const closed = world
    .keys(tables.challenges, 'pin', pinKey(order))
    .map((id) => rows.known(id))
    .filter(({ status }) => status !== 'Open')
    .sort((a, b) => b.opened_at_ms - a.opened_at_ms);
  const failures = closed.filter(({ status }) => status === 'Failed').slice(0, KEPT_CHALLENGES / 2);
  const others = closed.filter((challenge) => !failures.includes(challenge));
  for (const { id } of others.slice(KEPT_CHALLENGES - failures.length)) rows.delete(id);
}

/** A wrong proof is applied, as a failure. Rejecting it would let the provider try again. */
export const answerChallenge = instruction<SorafsBody<'AnswerChallenge'>>('answer a challenge', {
  allowed: byPlane('sorafs'),
  apply(world, { challenge_id, proof }) {
    const challenge = world.rows(tables.challenges).get(challenge_id);
    if (challenge?.provider_id !== actingProviderId(world)) {
      throw new RejectionError('not_found', `this provider has no challenge ${challenge_id}`);
    }
    const { status, seed, samples, provider_id } = challenge;
    if (status !== 'Open' || seed === null) {
      const state = status === 'Open' ? 'has no seed yet' : `is closed as ${status}`;
      throw new RejectionError('invalid_state', `challenge ${challenge_id} ${state}`);
    }
    changeProvider(world, provider_id, () => ({ seen_at_ms: world.timeMs }));
    const { por } = pinOf(world, challenge);
    if (proof === null) {
      repairOrder(world, fail(world, challenge, 'the provider could not read a sampled chunk'));
    } else if (porProblem(por, sampleLeaves(seed, samples, por.leaf_count), proof) !== undefined) {
      // The problem's own words stay out of the state, so that they can change.
      repairOrder(world, fail(world, challenge, 'the proof does not match the tree'));
    } else {
      pass(world, challenge);
    }
  },
});

function pass(world: World, { id, order_id, provider_id }: Challenge): void {
  emit(world, { kind: 'ChallengePassed', value: closeChallenge(world, id, 'Passed') });
  changeProvider(world, provider_id, (it) => ({ passed_challenges: it.passed_challenges + 1 }));
  if (world.rows(tables.orders).known(order_id).status === 'Proving') storeOrder(world, order_id);
}

function fail(world: World, challenge: Challenge, failure: string): ReplicationOrder {
  const { id, order_id, provider_id } = challenge;
  emit(world, { kind: 'ChallengeFailed', value: closeChallenge(world, id, 'Failed', failure) });
  changeProvider(world, provider_id, (it) => ({ failed_challenges: it.failed_challenges + 1 }));
  return world.rows(tables.orders).known(order_id);
}

/** A provider that has answered nothing since the challenge opened is taken to be gone. */
export function missChallenge(world: World, challenge: Challenge): void {
  const order = fail(world, challenge, 'the provider did not answer in time');
  const { id, status, seen_at_ms } = requireProvider(world, challenge.provider_id);
  if (status !== 'Lost' && (seen_at_ms ?? 0) <= challenge.opened_at_ms) loseProvider(world, id);
  moveOrder(world, order);
}
