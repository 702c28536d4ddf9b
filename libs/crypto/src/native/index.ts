import { sm3256 } from '../portable/hashes.js';
import { assembleSuite, type CryptoSuite } from '../suite.js';
import { bls, blsNormal } from './blst.js';
import { blake2b256, ed25519 } from './sodium.js';

/** libsodium and blst. Whatever decides validity on a peer uses this suite. */
export const nativeCrypto: CryptoSuite = assembleSuite(
  { 'blake2b-256': blake2b256, 'sm3-256': sm3256 },
  { ed25519, bls_normal: blsNormal },
  bls,
);
