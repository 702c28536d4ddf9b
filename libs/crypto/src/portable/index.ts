import { assembleSuite, type CryptoSuite } from '../suite.js';
import { bls, blsNormal } from './bls.js';
import { ed25519 } from './ed25519.js';
import { blake2b256, sm3256 } from './hashes.js';

/** Pure JavaScript, for clients and browsers. Validators use `nativeCrypto`. */
export const portableCrypto: CryptoSuite = assembleSuite(
  { 'blake2b-256': blake2b256, 'sm3-256': sm3256 },
  { ed25519, bls_normal: blsNormal },
  bls,
);
