// What Node imports in place of index.ts. BLAKE3 is native. The portable suite is the same, but its
// curve libraries load at first use: most processes never need them, and they cost 60 ms a start.
import { loadPortable } from './native/load-portable.js';
import type { CryptoSuite } from './suite.js';

export * from './api.js';
export { blake3, blake3Hex, createBlake3 } from './native/blake3.js';

export const portableCrypto: CryptoSuite = {
  hashFunction: (algorithm) => loadPortable().hashFunction(algorithm),
  signer: (key) => loadPortable().signer(key),
  verify: (key, message, signature) => loadPortable().verify(key, message, signature),
  isValidKey: (key) => loadPortable().isValidKey(key),
  bls: {
    aggregate: (signatures) => loadPortable().bls.aggregate(signatures),
    verifyAggregate: (keys, message, signature) =>
      loadPortable().bls.verifyAggregate(keys, message, signature),
    provePossession: (key) => loadPortable().bls.provePossession(key),
    verifyPossession: (key, proof) => loadPortable().bls.verifyPossession(key, proof),
  },
};
