import {
  AssetPermissionManifest,
  type ExpireManifest,
  type ManifestRecord,
  manifestStatus,
  preimage,
  type PublishManifest,
  type RevokeManifest,
  type SpaceDirectoryEvent,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { forgetSpendings } from '../nexus/enforce-manifest.js';
import { publisherOfManifests } from '../permissions/rights.js';
import { on } from '../permissions/rule.js';
import { manifestKey } from '../state/keys.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { instruction } from './instruction.js';

const manifestPreimage = preimage('AssetPermissionManifest', AssetPermissionManifest);

/** It replaces any manifest for that UAID and dataspace, and its allowances start afresh. */
export const publishManifest = instruction<PublishManifest>(
  'publish a manifest for this dataspace',
  {
    allowed: on(({ manifest }) => manifest.dataspace, publisherOfManifests),
    apply(world, { manifest }) {
      const { uaid, dataspace, activation_epoch, expiry_epoch } = manifest;
      world.requireDataspace(dataspace);
      if (expiry_epoch !== null && expiry_epoch < Math.max(activation_epoch, world.height)) {
        const message =
          `the manifest would never be active: expiry_epoch is ${expiry_epoch}, ` +
          `activation_epoch is ${activation_epoch}, and the block height is ${world.height}`;
        throw new RejectionError('invalid_instruction', message);
      }
      const stray = manifest.entries.findIndex(
        ({ scope }) => (scope.dataspace ?? dataspace) !== dataspace,
      );
      if (stray >= 0) {
        const message = `entry ${stray} would never apply: its scope is not in dataspace ${dataspace}`;
        throw new RejectionError('invalid_instruction', message);
      }
      const old = world.rows(tables.manifests).get(manifestKey(uaid, dataspace));
      if (old) forgetSpendings(world, old.manifest);
      const manifest_hash = world.hasher.hash(manifestPreimage(manifest));
      const fresh = { manifest, manifest_hash, expired_epoch: null, revocation: null };
      record(world, 'ManifestActivated', fresh, activation_epoch);
    },
  },
);

export const revokeManifest = instruction<RevokeManifest>('revoke a manifest in this dataspace', {
  allowed: on(({ dataspace }) => dataspace, publisherOfManifests),
  apply(world, { revoked_epoch: epoch, reason, ...place }) {
    const revoked = { ...requireLive(world, place), revocation: { epoch, reason } };
    record(world, 'ManifestRevoked', revoked, epoch);
  },
});

export const expireManifest = instruction<ExpireManifest>('expire a manifest in this dataspace', {
  allowed: on(({ dataspace }) => dataspace, publisherOfManifests),
  apply(world, { expired_epoch, ...place }) {
    record(
      world,
      'ManifestExpired',
      { ...requireLive(world, place), expired_epoch },
      expired_epoch,
    );
  },
});

/** One that has ended stays so: a later date would bring it back. */
function requireLive(
  world: World,
  { uaid, dataspace }: Pick<AssetPermissionManifest, 'uaid' | 'dataspace'>,
): ManifestRecord {
  const found = world.rows(tables.manifests).get(manifestKey(uaid, dataspace));
  const name = `manifest for uaid:${uaid} in dataspace ${dataspace}`;
  if (!found) throw new RejectionError('not_found', `there is no ${name}`);
  const status = manifestStatus(found, world.height);
  if (status === 'Active' || status === 'Pending') return found;
  throw new RejectionError('invalid_state', `the ${name} is already ${status}`);
}

function record(
  world: World,
  kind: SpaceDirectoryEvent['kind'],
  changed: ManifestRecord,
  epoch: number,
): void {
  const { manifest, manifest_hash } = changed;
  const { uaid, dataspace } = manifest;
  // The whole manifest is written again.
  world.meter.weigh(manifest);
  world.rows(tables.manifests).set(manifestKey(uaid, dataspace), changed);
  world.emit({
    kind: 'SpaceDirectory',
    value: { kind, value: { uaid, dataspace, manifest_hash, epoch } },
  });
}
