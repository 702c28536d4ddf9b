import { RejectionError } from '../errors.js';
import { livePinOf } from '../sorafs/pins.js';
import type { World } from '../state/world.js';

/** The root of a manifest that some account keeps pinned. */
export function requirePinnedRoot(world: World, digest: string): string {
  const pin = livePinOf(world, digest);
  if (pin) return pin.root_cid;
  throw new RejectionError('not_found', `manifest ${digest} is not pinned, or its pin is retired`);
}
