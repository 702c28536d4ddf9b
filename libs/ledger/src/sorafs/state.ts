// Reads and writes that every part of SoraFS shares.
import { encodeUtf8 } from '@iroha-ts/codec';
import { blake3Hex } from '@iroha-ts/crypto';
import {
  type Challenge,
  DEFAULT_SORAFS_SETTINGS,
  type Json,
  parseSorafsSettings,
  type Pin,
  type Provider,
  type ReplicationOrder,
  type SorafsEvent,
  type SorafsSettings,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { rejectingAs } from '../instructions/checks.js';
import { SOLE_KEY, tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { ALL, pinKey, type PinName } from './tables.js';

export function settingsOf(world: World): SorafsSettings {
  return world.rows(tables.sorafsSettings).get(SOLE_KEY) ?? DEFAULT_SORAFS_SETTINGS;
}

export function changeSorafsSettings(world: World, payload: Json): void {
  const settings = rejectingAs('invalid_parameter', () => parseSorafsSettings(payload));
  world.rows(tables.sorafsSettings).set(SOLE_KEY, settings);
}

export function emit(world: World, value: SorafsEvent): void {
  world.emit({ kind: 'Sorafs', value });
}

export function deriveId(kind: string, ...parts: readonly (string | number)[]): string {
  return blake3Hex(encodeUtf8(`iroha_ts.v1.sorafs.${kind} ${parts.join(' ')}`));
}

export function orderIdOf(pin: PinName, providerId: string): string {
  return deriveId('order', pinKey(pin), providerId);
}

/** The pin as it is now, for a name that an order or a challenge gave. */
export function pinOf(world: World, name: PinName): Pin {
  return world.rows(tables.pins).known(pinKey(name));
}

export function requireLivePin(world: World, name: PinName): Pin {
  const pin = world.rows(tables.pins).get(pinKey(name));
  if (pin && pin.status !== 'Retired') return pin;
  const what = `pin of manifest ${name.digest} by ${world.address(name.owner)}`;
  if (pin) throw new RejectionError('invalid_state', `the ${what} is retired`);
  throw new RejectionError('not_found', `there is no ${what}`);
}

export function savePin(world: World, pin: Pin): void {
  world.rows(tables.pins).set(pinKey(pin), pin);
}

export function ordersOf(world: World, pin: PinName): ReplicationOrder[] {
  const rows = world.rows(tables.orders);
  return world.keys(tables.orders, 'pin', pinKey(pin)).map((id) => rows.known(id));
}

export function changeOrder(
  world: World,
  id: string,
  change: Partial<ReplicationOrder>,
): ReplicationOrder {
  const rows = world.rows(tables.orders);
  const order = { ...rows.known(id), ...change };
  rows.set(id, order);
  return order;
}

/** At most one for each peer, and for a short while those of peers that have left. */
export function allProviders(world: World): Provider[] {
  const rows = world.rows(tables.providers);
  return world.keys(tables.providers, 'all', ALL).map((id) => rows.known(id));
}

export function changeProvider(
  world: World,
  id: string,
  change: (before: Provider) => Partial<Provider>,
): Provider {
  const rows = world.rows(tables.providers);
  const before = rows.known(id);
  const after = { ...before, ...change(before) };
  rows.set(id, after);
  return after;
}

export function closeChallenge(
  world: World,
  id: string,
  status: Exclude<Challenge['status'], 'Open'>,
  failure: string | null = null,
): Challenge {
  const rows = world.rows(tables.challenges);
  const challenge = { ...rows.known(id), status, failure, closed_at_ms: world.timeMs };
  rows.set(id, challenge);
  changeOrder(world, challenge.order_id, { open_challenge: null });
  return challenge;
}
