import { algorithmOf, type PublicKey } from '@iroha-ts/crypto';
import {
  isGatewayUrl,
  isServiceAddress,
  type Plane,
  PLANES,
  type RegisterServiceKey,
  type ServiceKey,
  serviceKeyId,
  serviceKeyMessage,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import type { Handler } from '../instructions/instruction.js';
import { allowIf, type Rule } from '../permissions/rule.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';

/** Anyone can ask for one without a fee, and each costs as much as dozens of transfers. */
export const MAX_CERTIFICATE_CHECKS = 64;
const checksOfBlock = new WeakMap<World, number>();

function serviceKeyOf(world: World, plane: Plane, peer: PublicKey): ServiceKey | undefined {
  return world.rows(tables.serviceKeys).get(serviceKeyId(plane, peer));
}

/** Allows a service transaction of this plane, from any peer. */
export function byPlane(plane: Plane): Rule<unknown> {
  return (world) =>
    allowIf(world.call.service?.plane === plane, () => `is not the ${plane} service of a peer`);
}

/** The plane that sent the running instruction. Genesis skips `byPlane`, and is refused here. */
export function actingService(world: World): ServiceKey {
  const { service } = world.call;
  if (service) return service;
  const message = "only a peer's plane sends this instruction, signed with its own service key";
  throw new RejectionError('not_permitted', message);
}

/** The signature is checked last, because it is slow. */
export const registerServiceKey: Handler<RegisterServiceKey> = (world, { service, signature }) => {
  actingService(world);
  const { peer, plane, key } = service;
  checkForm(service);
  if (!world.peers.get().some((registered) => registered.key === peer)) {
    throw new RejectionError('not_found', `peer ${peer} is not registered`);
  }
  checkDate(world, service);
  checkNovelty(world, service);
  countCheck(world);
  const message = serviceKeyMessage(world.chain.get().genesis_hash, service);
  if (!world.crypto.verify(peer, message, signature)) {
    throw invalid(`peer ${peer} has not certified ${key} on this chain`);
  }
  world.rows(tables.serviceKeys).set(serviceKeyId(plane, peer), service);
  world.emit({ kind: 'ServiceKey', value: { kind: 'Registered', value: service } });
};

export function dropServiceKeys(world: World, peer: PublicKey): void {
  for (const plane of PLANES) {
    const service = serviceKeyOf(world, plane, peer);
    if (!service) continue;
    world.rows(tables.serviceKeys).delete(serviceKeyId(plane, peer));
    world.emit({ kind: 'ServiceKey', value: { kind: 'Lapsed', value: service } });
  }
}

function checkForm({ key, address, gateway_url }: ServiceKey): void {
  if (algorithmOf(key) !== 'ed25519') {
    throw invalid(`a service key must be ed25519, not ${algorithmOf(key)}`);
  }
  if (address !== null && !isServiceAddress(address)) throw invalid('address must be host:port');
  if (gateway_url !== null && !isGatewayUrl(gateway_url)) {
    throw invalid('gateway_url must be an http or https URL, without credentials or a query');
  }
}

/** An old certificate must not come back after its peer was removed and registered again. */
function checkDate(world: World, { issued_at_ms }: ServiceKey): void {
  const ageMs = world.timeMs - issued_at_ms;
  if (ageMs > world.constants.max_transaction_lifetime_ms) {
    throw invalid(`the certificate is ${ageMs} ms old, which is more than a transaction may be`);
  }
  if (-ageMs > world.parameters.get().sumeragi.max_clock_drift_ms) {
    throw invalid(`the certificate is dated ${-ageMs} ms after the block`);
  }
}

function checkNovelty(world: World, service: ServiceKey): void {
  const { peer, plane, key } = service;
  const [holder] = world.rows(tables.serviceKeys).by('signer').keys(key);
  if (holder !== undefined && holder !== serviceKeyId(plane, peer)) {
    throw new RejectionError('already_exists', `${key} is already the service key ${holder}`);
  }
  const old = serviceKeyOf(world, plane, peer);
  if (!old) return;
  if (
    old.key === key &&
    old.address === service.address &&
    old.gateway_url === service.gateway_url
  ) {
    throw new RejectionError('already_exists', `${key} is already registered with these addresses`);
  }
  if (old.issued_at_ms >= service.issued_at_ms) {
    throw invalid(`the certificate is not later than the registered one, of ${old.issued_at_ms}`);
  }
}

/** A rejection does not take its check off the count. */
function countCheck(world: World): void {
  const checks = checksOfBlock.get(world) ?? 0;
  if (checks >= MAX_CERTIFICATE_CHECKS) {
    const message = `a block checks at most ${MAX_CERTIFICATE_CHECKS} certificates; send it again`;
    throw new RejectionError('limit_exceeded', message);
  }
  checksOfBlock.set(world, checks + 1);
}

function invalid(message: string): RejectionError {
  return new RejectionError('invalid_instruction', message);
}
