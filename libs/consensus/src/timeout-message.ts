import { option, safeU64, struct } from '@iroha-ts/codec';
import type { Hash } from '@iroha-ts/crypto';
import { HashType, preimage } from '@iroha-ts/model';

const timeoutPreimage = preimage(
  'Timeout',
  struct({ genesis: HashType, height: safeU64, view: safeU64, lock_view: option(safeU64) }),
);

/** What a timeout vote signs. */
export function timeoutMessage(
  genesisHash: Hash,
  height: number,
  view: number,
  lockView: number | null,
): Uint8Array {
  return timeoutPreimage({ genesis: genesisHash, height, view, lock_view: lockView });
}
