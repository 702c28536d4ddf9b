import { algorithmOf } from '@iroha-ts/crypto';
import { MAX_VALIDATORS, type NewPeer, type UnregisterBox } from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { globalToken } from '../permissions/rights.js';
import { dropServiceKeys } from '../planes/service-keys.js';
import { dropHostOfPeer } from '../soracloud/hosts.js';
import { dropProviderOfPeer } from '../sorafs/providers.js';
import { PROOF_CHECK_WEIGHT } from '../state/meter.js';
import type { RegisteredPeer } from '../state/records.js';
import type { World } from '../state/world.js';
import { instruction, unsupported, type Variant } from './instruction.js';

export const registerPeer = instruction<NewPeer>('register a peer', {
  allowed: globalToken('CanManagePeers'),
  apply(world, { peer: key, pop, activation_at, expiry_at, hsm }) {
    if (expiry_at !== null) throw unsupported('peer keys that expire (expiry_at)');
    if (hsm !== null) throw unsupported('peer keys bound to an HSM (hsm)');
    if (algorithmOf(key) !== 'bls_normal') {
      const message = `a peer needs a bls_normal key, not ${algorithmOf(key)}`;
      throw new RejectionError('invalid_instruction', message);
    }
    const peers = world.peers.get();
    if (peers.some((peer) => peer.key === key)) {
      throw new RejectionError('already_exists', `peer ${key} is already registered`);
    }
    if (peers.length >= MAX_VALIDATORS) {
      throw new RejectionError('limit_exceeded', `a chain has at most ${MAX_VALIDATORS} peers`);
    }
    world.spendIfStored(PROOF_CHECK_WEIGHT);
    // Without the proof, a key made from other validators' keys could forge their aggregate.
    if (!world.crypto.bls.verifyPossession(key, pop)) {
      const message = `the proof of possession does not belong to peer ${key}`;
      throw new RejectionError('invalid_instruction', message);
    }
    const active_from = Math.max(activation_at ?? 0, world.height + 1);
    world.peers.set([...peers, { key, active_from }].sort((a, b) => (a.key < b.key ? -1 : 1)));
    world.emit({ kind: 'Peer', value: { kind: 'Added', value: key } });
  },
});

export const unregisterPeer = instruction<Variant<UnregisterBox, 'Peer'>>('unregister a peer', {
  allowed: globalToken('CanManagePeers'),
  apply(world, { object: key }) {
    const peers = world.peers.get();
    const others = peers.filter((peer) => peer.key !== key);
    if (others.length === peers.length) {
      throw new RejectionError('not_found', `peer ${key} is not registered`);
    }
    if (!others.some((peer) => validatesNext(world, peer))) {
      throw new RejectionError('in_use', `peer ${key} is the last validator`);
    }
    world.peers.set(others);
    dropServiceKeys(world, key);
    dropProviderOfPeer(world, key);
    dropHostOfPeer(world, key);
    world.emit({ kind: 'Peer', value: { kind: 'Removed', value: key } });
  },
});

/** Under NPoS a peer that was not elected may not even be running, so it is no successor. */
function validatesNext(world: World, { key, active_from }: RegisteredPeer): boolean {
  if (active_from > world.height + 1) return false;
  const { mode, validators } = world.schedule.get();
  return mode === 'Permissioned' || validators.some((validator) => validator.key === key);
}
