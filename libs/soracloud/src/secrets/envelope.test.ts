import { encodeUtf8, fromHex } from '@iroha-ts/codec';
import fc from 'fast-check';
import sodium from 'sodium-native';
import * as cloud from '../index.js';
import { openBox, sealBox } from './sealed-box.js';

const binding = {
  chain: 'c',
  owner: `ed0120${'A1'.repeat(32)}`,
  service_name: 'live',
  name: 'key',
};
const [a, b, c] = ['a', 'b', 'c'].map((host) => ({
  host,
  secretKey: new Uint8Array(32).fill(host.charCodeAt(0)),
}));
const to = (...hosts) =>
  hosts.map(({ host, secretKey }) => ({ host, encryption_key: cloud.hostPublicKey(secretKey) }));
const secret = encodeUtf8('hunter2');
const sealed = cloud.sealSecret(secret, binding, to(a, b));
const adding = (envelope, keys) => ({ ...envelope, keys: [...envelope.keys, ...keys] });

test("a wrapped key is libsodium's sealed box", () => {
  const publicKey = cloud.hostPublicKey(a.secretKey);
  const [theirs, opened] = [new Uint8Array(secret.length + 48), new Uint8Array(secret.length)];
  sodium.crypto_box_seal(theirs, secret, fromHex(publicKey));
  expect(openBox(theirs, a.secretKey)).toEqual(secret);
  sodium.crypto_box_seal_open(opened, sealBox(secret, publicKey), fromHex(publicKey), a.secretKey);
  expect(opened).toEqual(secret);
});

test('an envelope that was stored with version 1 opens', () => {
  const stored = { host: 'a', secretKey: new Uint8Array(32).fill(7) };
  const keys = [
    {
      ...to(stored)[0],
      wrapped_by: null,
      wrapped: fromHex(
        '369960459514c545fe931bc7ce29e0fabb47c4a516d0c10e55008988302fde7aba84ed699a3ade4d41a0b0da878abc5c74553b033d990ea9f1ea9a2544c696a13b39f7ed4c49cb465decb3be81cb3743',
      ),
    },
  ];
  const [nonce, ciphertext] = [
    '6a35d78c1d3201adba7a845444b249b49e1999b20f270b27',
    '99a0cf90572b953633747ce9b253df51839b77577ae60c',
  ].map((hex) => fromHex(hex));
  expect(cloud.openSecret({ schema_version: 1, nonce, ciphertext, keys }, binding, stored)).toEqual(
    secret,
  );
});

test('only its recipients open it, and only for what it was sealed for', () => {
  const opened = [a, b, c, { ...c, host: 'a' }].map((it) => cloud.openSecret(sealed, binding, it));
  expect(opened).toEqual([secret, secret, undefined, undefined]);
  const others = {
    chain: 'd',
    owner: `ed0120${'A2'.repeat(32)}`,
    service_name: 'liv',
    name: 'kex',
  };
  for (const [field, value] of Object.entries(others)) {
    const elsewhere = { ...binding, [field]: value };
    expect(cloud.openSecret(sealed, elsewhere, a)).toBeUndefined();
    expect(cloud.rewrapSecret(sealed, elsewhere, a, to(c))).toEqual([]);
  }
});

test('any bytes come back, and a changed bit opens nothing', () => {
  const parts = fc.constantFrom(
    (it) => it.nonce,
    (it) => it.ciphertext,
    (it) => it.keys[0].wrapped,
  );
  fc.assert(
    fc.property(fc.uint8Array(), parts, fc.nat(), (plaintext, partOf, at) => {
      const envelope = cloud.sealSecret(plaintext, binding, to(a));
      expect(cloud.openSecret(envelope, binding, a)).toEqual(plaintext);
      const part = partOf(envelope);
      part[at % part.length] ^= 1 << (at % 8);
      expect(cloud.openSecret(envelope, binding, a)).toBeUndefined();
    }),
    { seed: 4, numRuns: 12 },
  );
  expect(() => cloud.sealSecret(new Uint8Array(16_385), binding, [])).toThrow(/limit of 16384/);
});

test("a later host gets the key from each that has it, so one's false key does no harm", () => {
  const assigned = to(a, b, c);
  expect(cloud.rewrapSecret(sealed, binding, c, assigned)).toEqual([]);
  const [fromA] = cloud.rewrapSecret(sealed, binding, a, assigned);
  const spoiled = adding(sealed, [
    { ...fromA, wrapped: sealBox(new Uint8Array(32), fromA.encryption_key) },
  ]);
  expect(cloud.openSecret(spoiled, binding, c)).toBeUndefined();
  const mended = adding(spoiled, cloud.rewrapSecret(spoiled, binding, b, assigned));
  expect(cloud.openSecret(mended, binding, c)).toEqual(secret);
  expect([a, b, c].flatMap((it) => cloud.rewrapSecret(mended, binding, it, assigned))).toEqual([]);
});

test('a key of small order is not usable', () => {
  const small = [
    '00'.repeat(32),
    `01${'00'.repeat(31)}`,
    `ec${'ff'.repeat(30)}7f`,
    `${'00'.repeat(31)}80`,
  ];
  expect(small.filter(cloud.isUsableHostKey)).toEqual([]);
  expect(cloud.isUsableHostKey(cloud.hostPublicKey(a.secretKey))).toBe(true);
});
