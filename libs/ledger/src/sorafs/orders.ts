// Replication orders: who is to hold a pin, and what follows when a replica comes or goes.
import {
  freeBytesOf,
  MAX_PIN_REPLICAS,
  type Pin,
  type Provider,
  type ReplicationOrder,
} from '@iroha-ts/model';
import { SOLE_KEY, tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import {
  allProviders,
  changeOrder,
  changeProvider,
  closeChallenge,
  emit,
  orderIdOf,
  ordersOf,
  pinOf,
  savePin,
  settingsOf,
} from './state.js';
import { ALL, type PinName } from './tables.js';

const BYTES_PER_MS = 1024;
const MAX_DOUBLINGS = 10;

function deadlineFor(world: World, { car_size, misses }: Pin): number {
  const waitMs = settingsOf(world).order_timeout_ms * 2 ** Math.min(misses, MAX_DOUBLINGS);
  return world.timeMs + waitMs + Math.ceil(car_size / BYTES_PER_MS);
}

export function issueOrder(world: World, pin: Pin, providerId: string): ReplicationOrder {
  const order: ReplicationOrder = {
    id: orderIdOf(pin, providerId),
    digest: pin.digest,
    owner: pin.owner,
    provider_id: providerId,
    status: 'Issued',
    bytes: pin.car_size,
    issued_at_ms: world.timeMs,
    deadline_ms: deadlineFor(world, pin),
    open_challenge: null,
    doubted_at_ms: null,
  };
  world.rows(tables.orders).set(order.id, order);
  changeProvider(world, providerId, ({ used_bytes }) => ({ used_bytes: used_bytes + order.bytes }));
  emit(world, { kind: 'OrderIssued', value: order });
  return order;
}

/** Orders what the pin lacks. Without one proven copy there is nothing to copy from. */
export function placeReplicas(world: World, name: PinName): void {
  const pin = pinOf(world, name);
  if (pin.replicas.length === 0) return;
  const holders = new Set(ordersOf(world, pin).map(({ provider_id }) => provider_id));
  if (holders.size >= pin.min_replicas) return;
  const lateness = ({ id }: Provider): number => pin.passed_over.indexOf(id);
  const candidates = allProviders(world)
    .filter((it) => it.status === 'Active' && !holders.has(it.id))
    .filter((it) => freeBytesOf(it) >= pin.car_size)
    .sort((a, b) => lateness(a) - lateness(b) || a.used_bytes - b.used_bytes);
  for (const { id } of candidates.slice(0, pin.min_replicas - holders.size)) {
    issueOrder(world, pin, id);
  }
}

/** The provider has proved its copy. */
export function storeOrder(world: World, id: string): void {
  const order = changeOrder(world, id, { status: 'Stored' });
  const { digest, owner, provider_id } = order;
  const before = pinOf(world, order);
  const replicas = [...before.replicas, provider_id].sort();
  const isFull = replicas.length >= before.min_replicas;
  const record = isFull ? { passed_over: [], misses: 0 } : {};
  savePin(world, { ...before, ...record, status: 'Active', upload_by_ms: null, replicas });
  emit(world, { kind: 'OrderCompleted', value: order });
  if (before.status === 'Pending') emit(world, { kind: 'PinActivated', value: { digest, owner } });
  changeProvider(world, provider_id, ({ due_at_ms }) => ({
    due_at_ms: due_at_ms ?? nextRoundMs(world),
  }));
  if (!isFull) {
    placeReplicas(world, order);
    return;
  }
  for (const other of ordersOf(world, order)) {
    if (other.status !== 'Stored') dropOrder(world, other.id);
  }
}

/** A multiple of the interval, so that all providers' rounds share a block. */
export function nextRoundMs(world: World): number {
  const interval = settingsOf(world).challenge_interval_ms;
  const soonestMs = world.timeMs + Math.floor(interval / 2);
  return soonestMs - (soonestMs % interval) + interval;
}

function withdrawReplica(world: World, order: ReplicationOrder): void {
  if (order.open_challenge !== null) closeChallenge(world, order.open_challenge, 'Cancelled');
  if (order.status !== 'Stored') return;
  const pin = pinOf(world, order);
  savePin(world, { ...pin, replicas: pin.replicas.filter((id) => id !== order.provider_id) });
}

export function dropOrder(world: World, id: string): void {
  const rows = world.rows(tables.orders);
  const order = rows.known(id);
  withdrawReplica(world, order);
  rows.delete(id);
  changeProvider(world, order.provider_id, ({ used_bytes, status, due_at_ms }) => ({
    used_bytes: used_bytes - order.bytes,
    // With nothing left to challenge, it needs no further block.
    due_at_ms: used_bytes === order.bytes && status !== 'Lost' ? null : due_at_ms,
  }));
  emit(world, { kind: 'OrderDropped', value: { ...order, open_challenge: null } });
}

/** Gives the order to another provider, or to the same one if no other has room. */
export function moveOrder(world: World, order: ReplicationOrder): void {
  dropOrder(world, order.id);
  const pin = pinOf(world, order);
  const others = pin.passed_over.filter((id) => id !== order.provider_id);
  const passed_over = [...others, order.provider_id].slice(-MAX_PIN_REPLICAS);
  savePin(world, { ...pin, passed_over, misses: Math.min(pin.misses + 1, MAX_DOUBLINGS) });
  placeReplicas(world, pin);
}

/** The copy is damaged. Its provider has one chance to fetch it again. */
export function repairOrder(world: World, order: ReplicationOrder): void {
  if (order.status !== 'Stored') {
    moveOrder(world, order);
    return;
  }
  withdrawReplica(world, order);
  const deadline_ms = deadlineFor(world, pinOf(world, order));
  const value = changeOrder(world, order.id, { status: 'Issued', deadline_ms });
  emit(world, { kind: 'OrderIssued', value });
}

/** There is new room, so the blocks that follow offer it to the pins that lack replicas. */
export function startSweep(world: World): void {
  if (world.rows(tables.pins).by('short').count(ALL) > 0) {
    world.rows(tables.pinSweep).set(SOLE_KEY, '');
  }
}
