import { nativeCrypto } from '@iroha-ts/crypto/native';
import * as sdk from './index.js';

const message = Uint8Array.of(1, 2, 3);

test.each(['ed25519', 'secp256k1', 'bls_normal'])(
  'a new %s key reads back from its text, and a validator accepts its signature',
  (algorithm) => {
    const { privateKey, publicKey } = sdk.generateKeyPair(algorithm);
    const parsed = sdk.parsePrivateKey(sdk.formatPrivateKey(privateKey));
    expect(sdk.publicKeyOf(parsed)).toBe(publicKey);
    const signature = sdk.signMessage(parsed, message);
    expect(nativeCrypto.verify(publicKey, message, signature)).toBe(true);
    const verdicts = [message, message.slice(1)].map((it) =>
      sdk.verifySignature(publicKey, it, signature),
    );
    expect(verdicts).toEqual([true, false]);
  },
);

test("a validator accepts a peer key's proof of possession", () => {
  const { privateKey, publicKey } = sdk.generateKeyPair('bls_normal');
  expect(nativeCrypto.bls.verifyPossession(publicKey, sdk.provePossession(privateKey))).toBe(true);
});
