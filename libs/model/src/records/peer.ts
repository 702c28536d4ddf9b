import {
  boundedBytes,
  boundedString,
  type Infer,
  named,
  option,
  safeU64,
  struct,
  u16,
  wrapper,
} from '@iroha-ts/codec';
import { PublicKeyType } from '../ids/crypto-types.js';

export const PeerId = wrapper(PublicKeyType);

const HsmBinding = struct({
  provider: boundedString(255),
  key_label: boundedString(255),
  slot: option(u16),
});

export const NewPeer = named(
  'NewPeer',
  struct({
    peer: PeerId,
    /** The proof of possession of the peer's key. */
    pop: boundedBytes(1024),
    activation_at: option(safeU64),
    expiry_at: option(safeU64),
    hsm: option(HsmBinding),
  }),
);
export type NewPeer = Infer<typeof NewPeer>;
