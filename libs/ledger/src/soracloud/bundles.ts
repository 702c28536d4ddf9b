// A hosted revision rests on its owner's own pin, which no stranger can retire.
import type { SoracloudRevision } from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { pinKey, type PinName } from '../sorafs/tables.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { isInReach } from './state.js';

export function requireBundle(world: World, revision: SoracloudRevision): void {
  const { service_name, version, owned_by: owner } = revision;
  const digest = revision.container.bundle_hash ?? '';
  const pin = world.rows(tables.pins).get(pinKey({ digest, owner }));
  const bundle = `the bundle of ${service_name} ${version}, manifest ${digest},`;
  if (!pin || pin.status === 'Retired') {
    throw new RejectionError('not_found', `${bundle} is not pinned by the app's owner`);
  }
  if (pin.expires_at_ms !== null) {
    const message = `${bundle} has a pin that expires; pin it with no retention limit`;
    throw new RejectionError('invalid_state', message);
  }
}

export function checkNotABundle(world: World, pin: PinName): void {
  for (const key of world.keys(tables.soracloudRevisions, 'bundle', pinKey(pin))) {
    const { service_name, version } = world.rows(tables.soracloudRevisions).known(key);
    if (!isInReach(world.rows(tables.soracloudServices).known(service_name), version)) continue;
    const message = `manifest ${pin.digest} is the bundle of ${service_name} ${version}, which runs or may be rolled back to`;
    throw new RejectionError('in_use', message);
  }
}
