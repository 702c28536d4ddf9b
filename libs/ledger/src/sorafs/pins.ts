// The pin registry. Whatever can be read from the manifest is, and the rest binds only the pin of
// the account that stated it, so a false registration harms nobody else.
import { CodedError } from '@iroha-ts/codec';
import { freeBytesOf, MAX_PIN_REPLICAS, type Pin, type SorafsBody } from '@iroha-ts/model';
import { decodeManifest, type Manifest, manifestDigest } from '@iroha-ts/sorafs';
import { RejectionError } from '../errors.js';
import { instruction } from '../instructions/instruction.js';
import { globalToken } from '../permissions/rights.js';
import { allowIf, anyOf } from '../permissions/rule.js';
import { checkNotABundle } from '../soracloud/bundles.js';
import { accountKey } from '../state/keys.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { dropOrder, startSweep } from './orders.js';
import { chargeQuota, refundQuota } from './quotas.js';
import {
  allProviders,
  emit,
  ordersOf,
  pinOf,
  requireLivePin,
  savePin,
  settingsOf,
} from './state.js';
import { ALL, pinKey } from './tables.js';

/** Retired ones included. */
const MAX_PINS = 262_144;

/** Any pin of the manifest that is not retired. */
export function livePinOf(world: World, digest: string): Pin | undefined {
  const [key] = world.keys(tables.pins, 'digest', digest);
  return key === undefined ? undefined : world.rows(tables.pins).known(key);
}

export const registerPin = instruction<SorafsBody<'RegisterPinManifest'>>('register a pin', {
  allowed: globalToken('CanRegisterSorafsPin'),
  apply(world, { manifest: bytes, chunk_digest_sha3_256, por }, owner) {
    world.requireAccount(owner);
    world.spendIfStored(bytes.length);
    const { root_cid, content_length, car_size, pin_policy } = readManifest(bytes);
    const { min_replicas, storage_class, retention_epoch } = pin_policy;
    const digest = manifestDigest(bytes);
    const pin: Pin = {
      ...{ digest, owner, status: 'Pending', root_cid, content_length, car_size },
      ...{ min_replicas, storage_class, retention_epoch, chunk_digest_sha3_256, por },
      ...{ replicas: [], passed_over: [], misses: 0, registered_at_ms: world.timeMs },
      upload_by_ms: world.timeMs + settingsOf(world).upload_window_ms,
      expires_at_ms: expiryOf(world, retention_epoch),
      retirement: null,
      // A copy, so that the record does not keep its whole transaction in memory.
      manifest: new Uint8Array(bytes),
    };
    makeRoomFor(world, pin);
    chargeQuota(world, pin);
    checkCapacity(world, pin);
    savePin(world, pin);
    emit(world, { kind: 'PinRegistered', value: { digest, owner } });
  },
});

function readManifest(bytes: Uint8Array): Manifest {
  let manifest;
  try {
    manifest = decodeManifest(bytes);
  } catch (error) {
    if (!(error instanceof CodedError)) throw error;
    throw new RejectionError('invalid_instruction', `the manifest is not valid: ${error.message}`);
  }
  const { min_replicas } = manifest.pin_policy;
  if (min_replicas < 1 || min_replicas > MAX_PIN_REPLICAS) {
    const message = `min_replicas is ${min_replicas}; a pin has 1 to ${MAX_PIN_REPLICAS} replicas`;
    throw new RejectionError('invalid_instruction', message);
  }
  return manifest;
}

/** Null for no retention limit, and for one beyond any date. */
function expiryOf(world: World, epochs: bigint): number | null {
  const endMs = BigInt(world.timeMs) + epochs * BigInt(settingsOf(world).epoch_ms);
  return epochs === 0n || endMs > Number.MAX_SAFE_INTEGER ? null : Number(endMs);
}

/** A retired pin gives way: to the same pin again, or when its owner has too many. */
function makeRoomFor(world: World, pin: Pin): void {
  const rows = world.rows(tables.pins);
  const earlier = rows.get(pinKey(pin));
  if (earlier && earlier.status !== 'Retired') {
    const message = `${world.address(pin.owner)} has already pinned manifest ${pin.digest}`;
    throw new RejectionError('already_exists', message);
  }
  const owner = accountKey(pin.owner);
  const retired = rows.by('retired').count(owner);
  const held = retired + rows.by('account').count(owner);
  if (earlier) {
    forgetPin(world, pinKey(pin));
  } else if (retired > 0 && held >= settingsOf(world).max_pins_per_account) {
    for (const key of world.keys(tables.pins, 'retired', owner).slice(0, 64)) forgetPin(world, key);
  }
  if (rows.by('all').count(ALL) >= MAX_PINS) {
    throw new RejectionError('limit_exceeded', `a chain has at most ${MAX_PINS} pins`);
  }
}

/** Providers declare themselves when they see the first pin, so there may be none yet. */
function checkCapacity(world: World, { car_size }: Pin): void {
  const active = allProviders(world).filter(({ status }) => status === 'Active');
  const most = Math.max(...active.map(freeBytesOf));
  if (active.length === 0 || most >= car_size) return;
  const message = `no provider has room for ${car_size} bytes; the most that one has free is ${most}`;
  throw new RejectionError('limit_exceeded', message);
}

export const renewPin = instruction<SorafsBody<'RenewPinManifest'>>('renew a pin', {
  allowed: globalToken('CanRegisterSorafsPin'),
  apply(world, { digest }, owner) {
    const pin = requireLivePin(world, { digest, owner });
    const expires_at_ms = expiryOf(world, pin.retention_epoch);
    world.meter.weighRewrite(pin);
    savePin(world, { ...pin, expires_at_ms });
    emit(world, { kind: 'PinRenewed', value: { digest, owner, expires_at_ms } });
  },
});

export const retirePin = instruction<SorafsBody<'RetirePinManifest'>>('retire a pin', {
  allowed: anyOf<SorafsBody<'RetirePinManifest'>>(
    (_, { owner }, authority) =>
      allowIf(owner === null || owner === authority, () => 'does not own it'),
    globalToken('CanManageSorafs'),
  ),
  apply(world, { digest, owner, reason }, authority) {
    const pin = requireLivePin(world, { digest, owner: owner ?? authority });
    // A manager may take any content down.
    if (pin.owner === authority) checkNotABundle(world, pin);
    world.meter.weighRewrite(pin);
    retire(world, pin, reason);
  },
});

export function retire(world: World, pin: Pin, reason: string | null): void {
  for (const order of ordersOf(world, pin)) dropOrder(world, order.id);
  const at_ms = world.timeMs;
  const retirement = { at_ms, reason, forget_at_ms: at_ms + settingsOf(world).history_ms };
  savePin(world, { ...pinOf(world, pin), status: 'Retired', upload_by_ms: null, retirement });
  refundQuota(world, pin);
  if (pin.status === 'Active') startSweep(world);
  emit(world, { kind: 'PinRetired', value: { digest: pin.digest, owner: pin.owner, reason } });
}

/** Deletes a retired pin and its challenges. */
export function forgetPin(world: World, key: string): void {
  for (const id of world.keys(tables.challenges, 'pin', key)) {
    world.rows(tables.challenges).delete(id);
  }
  world.rows(tables.pins).delete(key);
}
