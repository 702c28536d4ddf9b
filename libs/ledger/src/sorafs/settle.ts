// What SoraFS does by itself at the end of a block. Each kind of work has a limit, and what is
// left over stays due, so that another block follows at once.
import { blockHash, type BlockHeader, type Challenge, type Provider } from '@iroha-ts/model';
import type { IndexView } from '../state/index-view.js';
import type { Overlay } from '../state/overlay.js';
import { SOLE_KEY, tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { earliestMs, firstDue } from '../triggers/timetable.js';
import { keysAfter } from './buckets.js';
import { missChallenge, openChallenge } from './challenges.js';
import { dropOrder, moveOrder, nextRoundMs, placeReplicas } from './orders.js';
import { forgetPin, retire } from './pins.js';
import { announce } from './providers.js';
import { changeProvider, deriveId, emit, pinOf, settingsOf } from './state.js';
import { ALL } from './tables.js';

const MAX_STEPS = 64;
const MAX_PROVIDERS_PER_BLOCK = 16;

export function settleSorafs(world: World, header: BlockHeader): void {
  if (!isInUse(world)) return;
  const [pins, orders] = [world.rows(tables.pins), world.rows(tables.orders)];
  const [providers, challenges] = [world.rows(tables.providers), world.rows(tables.challenges)];
  const due = (index: Pick<IndexView<unknown>, 'count' | 'keys'>, limit = MAX_STEPS): string[] =>
    firstDue(index, world.timeMs, limit);
  const dice = new Dice(world, header);

  for (const key of due(pins.by('due'))) {
    const pin = pins.known(key);
    const isUnused = pin.upload_by_ms !== null && pin.upload_by_ms <= world.timeMs;
    retire(world, pin, isUnused ? 'its content was not uploaded in time' : 'its retention ended');
  }
  for (const key of due(pins.by('forgotten'))) forgetPin(world, key);
  for (const id of due(orders.by('due'))) missOrder(world, id);
  for (const id of due(providers.by('due'), MAX_PROVIDERS_PER_BLOCK)) {
    const provider = providers.known(id);
    if (provider.status === 'Lost') drain(world, provider);
    else audit(world, provider, dice);
  }
  for (const id of due(challenges.by('due'), 4 * MAX_STEPS)) {
    const challenge = challenges.known(id);
    if (challenge.status !== 'Open') continue;
    if (challenge.seed === null) seed(world, challenge, dice);
    else missChallenge(world, challenge);
  }
  sweep(world);
}

/** When SoraFS next needs a block. Forgetting a retired pin waits for one that comes anyway. */
export function sorafsDueMs(state: Overlay, tipTimeMs: number): number | null {
  if (!isInUse(state)) return null;
  if (state.rows(tables.pinSweep).has(SOLE_KEY)) return tipTimeMs + 1;
  const times = [
    state.rows(tables.pins).by('due'),
    state.rows(tables.orders).by('due'),
    state.rows(tables.providers).by('due'),
    state.rows(tables.challenges).by('due'),
  ].flatMap((index) => earliestMs(index) ?? []);
  return times.length === 0 ? null : Math.max(tipTimeMs + 1, Math.min(...times));
}

function isInUse(state: Pick<Overlay, 'rows'>): boolean {
  const indexes = [state.rows(tables.pins).by('all'), state.rows(tables.providers).by('all')];
  return indexes.some((index) => index.count(ALL) > 0);
}

/** Randomness from the block's hash, which only its proposer could steer. */
class Dice {
  constructor(
    private readonly world: World,
    private readonly header: BlockHeader,
  ) {}

  /** Null if the provider's own peer proposed the block, unless no other peer ever does. */
  against({ peer }: Provider, purpose: string): string | null {
    const { world, header } = this;
    if (header.proposer === peer && world.schedule.get().validators.length > 1) return null;
    return deriveId('seed', blockHash(world.hasher, header), purpose);
  }
}

function seed(world: World, challenge: Challenge, dice: Dice): void {
  const provider = world.rows(tables.providers).known(challenge.provider_id);
  const drawn = dice.against(provider, challenge.id);
  if (drawn === null) return;
  const deadline_ms = world.timeMs + settingsOf(world).challenge_timeout_ms;
  world.rows(tables.challenges).set(challenge.id, { ...challenge, seed: drawn, deadline_ms });
}

/** Challenges a few of the provider's replicas, from a random place in their list. */
function audit(world: World, provider: Provider, dice: Dice): void {
  const start = dice.against(provider, provider.id);
  if (start === null) return;
  const rows = world.rows(tables.orders);
  const limit = settingsOf(world).challenges_per_round;
  const ids = [start, ''].flatMap((after) =>
    keysAfter(rows.by('provider'), provider.id, after, limit),
  );
  for (const id of [...new Set(ids)].slice(0, limit)) {
    const order = rows.known(id);
    if (order.status === 'Stored' && order.open_challenge === null) {
      openChallenge(world, order, 'scheduled');
    }
  }
  const due_at_ms = ids.length === 0 ? null : nextRoundMs(world);
  changeProvider(world, provider.id, () => ({ due_at_ms }));
}

/** The provider may be down, so it gets no other order until it has declared itself again. */
function missOrder(world: World, id: string): void {
  const order = world.rows(tables.orders).known(id);
  const { status } = world.rows(tables.providers).known(order.provider_id);
  if (status === 'Active' && pinOf(world, order).replicas.length > 0) {
    announce(world, order.provider_id, { status: 'Suspended' });
  }
  moveOrder(world, order);
}

function drain(world: World, { id, peer }: Provider): void {
  const orders = world.rows(tables.orders);
  const ids = keysAfter(orders.by('provider'), id, '', MAX_STEPS);
  for (const orderId of ids) {
    const order = orders.known(orderId);
    dropOrder(world, orderId);
    placeReplicas(world, order);
  }
  if (ids.length === MAX_STEPS) return;
  const provider = changeProvider(world, id, () => ({ due_at_ms: null }));
  if (world.peers.get().some(({ key }) => key === peer)) return;
  world.rows(tables.providers).delete(id);
  emit(world, { kind: 'ProviderRemoved', value: provider });
}

function sweep(world: World): void {
  const [cursor, pins] = [world.rows(tables.pinSweep), world.rows(tables.pins)];
  const after = cursor.get(SOLE_KEY);
  if (after === undefined) return;
  const keys = keysAfter(pins.by('short'), '', after, MAX_STEPS);
  for (const key of keys) placeReplicas(world, pins.known(key));
  const last = keys[MAX_STEPS - 1];
  if (last === undefined) cursor.delete(SOLE_KEY);
  else cursor.set(SOLE_KEY, last);
}
