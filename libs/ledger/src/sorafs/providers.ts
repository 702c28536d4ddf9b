import type { PublicKey } from '@iroha-ts/crypto';
import { type Provider, providerIdOf, type SorafsBody } from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { instruction } from '../instructions/instruction.js';
import { globalToken } from '../permissions/rights.js';
import { allowIf, anyOf, type Rule } from '../permissions/rule.js';
import { actingService, byPlane } from '../planes/service-keys.js';
import { ENTRY_WEIGHT } from '../state/meter.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { nextRoundMs, startSweep } from './orders.js';
import { changeProvider, emit } from './state.js';

/** The provider whose service sent the running transaction. */
export function actingProviderId(world: World): string {
  return providerIdOf(actingService(world).peer);
}

export function requireProvider(world: World, id: string): Provider {
  const provider = world.rows(tables.providers).get(id);
  if (provider) return provider;
  throw new RejectionError('not_found', `storage provider ${id} does not exist`);
}

function providerOfPeer(world: World, peer: PublicKey): Provider {
  const rows = world.rows(tables.providers);
  const id = providerIdOf(peer);
  if (!rows.has(id)) {
    rows.set(id, {
      ...{ id, peer, owner: null, status: 'Suspended' },
      ...{ capacity_bytes: 0, limit_bytes: null, used_bytes: 0 },
      ...{ passed_challenges: 0, failed_challenges: 0, seen_at_ms: null, due_at_ms: null },
      rested_at_ms: 0,
    });
  }
  return rows.known(id);
}

export function announce(world: World, id: string, change: Partial<Provider>): void {
  emit(world, { kind: 'ProviderChanged', value: changeProvider(world, id, () => change) });
}

/** The blocks that follow give its replicas to others, unless it declares itself again first. */
export function loseProvider(world: World, id: string): void {
  announce(world, id, { status: 'Lost', due_at_ms: world.timeMs });
}

export function dropProviderOfPeer(world: World, peer: PublicKey): void {
  const id = providerIdOf(peer);
  if (world.rows(tables.providers).has(id)) loseProvider(world, id);
}

export const declareCapacity = instruction<SorafsBody<'RegisterCapacityDeclaration'>>(
  'declare storage capacity',
  {
    allowed: byPlane('sorafs'),
    apply(world, { capacity_bytes }) {
      const before = providerOfPeer(world, actingService(world).peer);
      if (before.status === 'Active' && before.capacity_bytes === capacity_bytes) {
        const message = `provider ${before.id} has already declared ${capacity_bytes} bytes`;
        throw new RejectionError('already_exists', message);
      }
      const round = before.used_bytes > 0 ? nextRoundMs(world) : null;
      const due_at_ms = before.status === 'Lost' ? round : before.due_at_ms;
      const seen_at_ms = world.timeMs;
      announce(world, before.id, { status: 'Active', capacity_bytes, seen_at_ms, due_at_ms });
      startSweep(world);
    },
  },
);

export const ownerOfProvider: Rule<{ readonly provider_id: string }> = (
  world,
  { provider_id },
  authority,
) =>
  allowIf(
    world.rows(tables.providers).get(provider_id)?.owner === authority,
    () => `does not own provider ${provider_id}`,
  );

const ownerOrManager = anyOf(ownerOfProvider, globalToken('CanManageSorafs'));

/** A registered peer's provider can have an owner before its service has ever run. */
export const registerOwner = instruction<SorafsBody<'RegisterProviderOwner'>>(
  "name a provider's owner",
  {
    allowed: ownerOrManager,
    apply(world, { provider_id, owner }) {
      world.requireAccount(owner);
      if (!world.rows(tables.providers).has(provider_id)) {
        const peers = world.peers.get();
        world.meter.spend(ENTRY_WEIGHT * peers.length);
        const peer = peers.find(({ key }) => providerIdOf(key) === provider_id);
        if (peer) providerOfPeer(world, peer.key);
      }
      announce(world, requireProvider(world, provider_id).id, { owner });
    },
  },
);

export const unregisterOwner = instruction<SorafsBody<'UnregisterProviderOwner'>>(
  "remove a provider's owner",
  {
    allowed: ownerOrManager,
    apply(world, { provider_id }) {
      if (requireProvider(world, provider_id).owner === null) {
        throw new RejectionError('not_found', `provider ${provider_id} has no owner`);
      }
      announce(world, provider_id, { owner: null });
    },
  },
);

export const limitCapacity = instruction<SorafsBody<'LimitProviderCapacity'>>(
  "limit a provider's capacity",
  {
    allowed: ownerOrManager,
    apply(world, { provider_id, limit_bytes }) {
      announce(world, requireProvider(world, provider_id).id, { limit_bytes });
      startSweep(world);
    },
  },
);
