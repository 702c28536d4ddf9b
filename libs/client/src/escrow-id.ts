import { encodeUtf8 } from '@iroha-ts/codec';
import { portableCrypto } from '@iroha-ts/crypto';
import type { EscrowId } from '@iroha-ts/model';

/** The id that a name such as `offer-17` stands for, here and on the command line. */
export function escrowIdOf(name: string): EscrowId {
  return portableCrypto.hashFunction('blake2b-256').hash(encodeUtf8(name.trim().normalize('NFC')));
}
