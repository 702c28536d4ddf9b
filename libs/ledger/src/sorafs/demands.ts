// Challenges on demand: who may ask for one, of which replica, and how often.
import type { AccountId, ReplicationOrder, SorafsBody } from '@iroha-ts/model';
import { MAX_POR_SAMPLES } from '@iroha-ts/sorafs';
import { RejectionError } from '../errors.js';
import { instruction } from '../instructions/instruction.js';
import { globalToken } from '../permissions/rights.js';
import { allowIf, anyOf } from '../permissions/rule.js';
import { byPlane } from '../planes/service-keys.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { openChallenge } from './challenges.js';
import { ownerOfProvider, requireProvider } from './providers.js';
import { changeOrder, changeProvider, orderIdOf, pinOf, settingsOf } from './state.js';
import { pinKey } from './tables.js';

/** Past this nobody can add one. */
const MAX_OPEN_CHALLENGES = 32;
/** Accounts may ask a provider for so many samples at once, and then for one in each pause. */
const SAMPLE_BURST = 512;
const SAMPLE_PAUSE_MS = 10_000;

type Demand = SorafsBody<'ChallengeProvider'>;

/**
 * The provider's orders for the manifest, whoever pinned it. It could pin a false tree of its own to
 * be judged by, but no honest provider proves that one, so the pin with most replicas comes first.
 */
function ordersFor(world: World, { digest, provider_id }: Demand): ReplicationOrder[] {
  const [pins, orders] = [world.rows(tables.pins), world.rows(tables.orders)];
  return world
    .keys(tables.pins, 'digest', digest)
    .map((key) => pins.known(key))
    .sort(
      (a, b) => b.replicas.length - a.replicas.length || a.registered_at_ms - b.registered_at_ms,
    )
    .flatMap((pin) => orders.get(orderIdOf(pin, provider_id)) ?? []);
}

export const challengeProvider = instruction<Demand>('challenge a provider', {
  allowed: anyOf<Demand>(
    byPlane('sorafs'),
    (world, { digest }, owner) =>
      allowIf(
        (world.rows(tables.pins).get(pinKey({ digest, owner }))?.status ?? 'Retired') !== 'Retired',
        () => `has no pin of manifest ${digest}`,
      ),
    ownerOfProvider,
    globalToken('CanManageSorafs'),
  ),
  apply(world, demand, authority) {
    const { provider_id, samples, reason } = demand;
    if (samples < 1 || samples > MAX_POR_SAMPLES) {
      const message = `a challenge has 1 to ${MAX_POR_SAMPLES} samples, not ${samples}`;
      throw new RejectionError('invalid_instruction', message);
    }
    const order = chooseOrder(world, demand, authority);
    if (world.rows(tables.challenges).by('open').count(provider_id) >= MAX_OPEN_CHALLENGES) {
      const message = `provider ${provider_id} has ${MAX_OPEN_CHALLENGES} challenges to answer; try again shortly`;
      throw new RejectionError('limit_exceeded', message);
    }
    if (world.call.service) {
      noteDoubt(world, order);
      const { challenge_samples } = settingsOf(world);
      openChallenge(world, order, reason, Math.min(samples, challenge_samples));
      return;
    }
    if (!world.grants.holds(authority, { kind: 'CanManageSorafs' })) {
      drawSamples(world, provider_id, Math.min(samples, pinOf(world, order).por.leaf_count));
    }
    openChallenge(world, order, reason, samples);
  },
});

function chooseOrder(world: World, demand: Demand, authority: AccountId): ReplicationOrder {
  const { digest, provider_id } = demand;
  requireProvider(world, provider_id);
  const stored = ordersFor(world, demand).filter(({ status }) => status === 'Stored');
  const order = stored.find(({ owner }) => owner === authority) ?? stored[0];
  if (!order) {
    const message = `provider ${provider_id} holds no replica of manifest ${digest}`;
    throw new RejectionError('not_found', message);
  }
  if (order.open_challenge === null) return order;
  const message = `challenge ${order.open_challenge} of that replica is still open`;
  throw new RejectionError('already_exists', message);
}

/** Providers pay no fee, so between them they challenge a replica only once in a while. */
function noteDoubt(world: World, { id, doubted_at_ms }: ReplicationOrder): void {
  const pauseMs = settingsOf(world).challenge_timeout_ms;
  if (doubted_at_ms !== null && world.timeMs < doubted_at_ms + pauseMs) {
    const message = `a provider challenged that replica less than ${pauseMs} ms ago`;
    throw new RejectionError('limit_exceeded', message);
  }
  changeOrder(world, id, { doubted_at_ms: world.timeMs });
}

/**
 * A demand is a few bytes, and its answer up to 700 KiB that pay no fee and stay in the chain.
 * Unpaced, one pin's owner could fill the blocks until honest providers are late.
 */
function drawSamples(world: World, providerId: string, samples: number): void {
  const { rested_at_ms: before } = requireProvider(world, providerId);
  const rested_at_ms = Math.max(before, world.timeMs) + samples * SAMPLE_PAUSE_MS;
  const waitMs = rested_at_ms - world.timeMs - SAMPLE_BURST * SAMPLE_PAUSE_MS;
  if (waitMs > 0) {
    const message = `provider ${providerId} has been asked for many samples; ask for fewer, or again in ${Math.ceil(waitMs / 1000)} s`;
    throw new RejectionError('limit_exceeded', message);
  }
  changeProvider(world, providerId, () => ({ rested_at_ms }));
}
