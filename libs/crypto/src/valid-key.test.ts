import fc from 'fast-check';
import { portableCrypto, privateKeyFromSeed, publicKeyFrom } from './index.js';
import { nativeCrypto } from './native/index.js';

const verdicts = (key) => [nativeCrypto.isValidKey(key), portableCrypto.isValidKey(key)];

test.each([
  ['ed25519', 32],
  ['bls_normal', 48],
])('both suites agree on which %s keys can sign', (algorithm, length) => {
  const { publicKey } = nativeCrypto.signer(privateKeyFromSeed(algorithm, Buffer.alloc(32, 1)));
  expect(verdicts(publicKey)).toEqual([true, true]);
  expect(verdicts(publicKeyFrom(algorithm, new Uint8Array(length)))).toEqual([false, false]);
  fc.assert(
    fc.property(fc.uint8Array({ minLength: length, maxLength: length }), (bytes) => {
      const [native, portable] = verdicts(publicKeyFrom(algorithm, bytes));
      expect(portable).toBe(native);
    }),
    { seed: 1, numRuns: 60 },
  );
});
