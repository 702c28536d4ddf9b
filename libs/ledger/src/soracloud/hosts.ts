// Peers that offer to run replicas. A host changes only its own record and the services on it.
import type { PublicKey } from '@iroha-ts/crypto';
import type { HostAdvert, SoracloudBody, SoracloudHost } from '@iroha-ts/model';
import { addResources, isUsableHostKey, NO_RESOURCES } from '@iroha-ts/soracloud';
import { RejectionError } from '../errors.js';
import { instruction } from '../instructions/instruction.js';
import { actingService, byPlane } from '../planes/service-keys.js';
import { PROOF_CHECK_WEIGHT } from '../state/meter.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { offerHost, reassign } from './assignment.js';
import { emit, manager, saveService, servicesBy } from './state.js';

export const advertiseHost = instruction<HostAdvert>('advertise a host', {
  allowed: byPlane('soracloud'),
  apply(world, advert) {
    const { peer } = actingService(world);
    const rows = world.rows(tables.soracloudHosts);
    const old = rows.get(peer);
    if (old && isAdvertised(old, advert)) {
      throw new RejectionError('already_exists', `host ${peer} already advertises this`);
    }
    if (old?.encryption_key !== advert.encryption_key) {
      world.meter.spend(PROOF_CHECK_WEIGHT);
      if (!isUsableHostKey(advert.encryption_key)) {
        throw new RejectionError('invalid_instruction', 'nothing can be sealed to that X25519 key');
      }
      // The other hosts follow their services, and now owe this one their secrets' keys.
      for (const service of servicesBy(world, 'host', peer)) saveService(world, service);
    }
    const used = old?.used ?? NO_RESOURCES;
    const host = { peer, ...advert, used, advertised_at_ms: world.timeMs };
    rows.set(peer, host);
    emit(world, { kind: 'HostAdvertised', value: host });
    offerHost(world, peer);
  },
});

export const withdrawHost = instruction<unknown>('withdraw a host', {
  allowed: byPlane('soracloud'),
  apply(world) {
    removeHost(world, actingService(world).peer);
  },
});

export const dropHost = instruction<SoracloudBody<'DropSoracloudHost'>>('drop a host', {
  allowed: manager,
  apply(world, { peer }) {
    removeHost(world, peer);
  },
});

export function dropHostOfPeer(world: World, peer: PublicKey): void {
  if (world.rows(tables.soracloudHosts).has(peer)) removeHost(world, peer);
}

function removeHost(world: World, peer: PublicKey): void {
  const rows = world.rows(tables.soracloudHosts);
  const host = rows.get(peer);
  if (!host) throw new RejectionError('not_found', `peer ${peer} is not a host`);
  rows.delete(peer);
  emit(world, { kind: 'HostRemoved', value: host });
  for (const service of servicesBy(world, 'host', peer)) reassign(world, service);
}

function isAdvertised(host: SoracloudHost, advert: HostAdvert): boolean {
  return (
    host.architecture === advert.architecture &&
    host.isolation === advert.isolation &&
    host.encryption_key === advert.encryption_key &&
    Object.values(addResources(host.capacity, advert.capacity, -1)).every((gap) => gap === 0)
  );
}
