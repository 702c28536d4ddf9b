import { concatBytes, encodeUtf8, fromHex, toHex } from '@iroha-ts/codec';
import { ed25519, ED25519_TORSION_SUBGROUP } from '@noble/curves/ed25519.js';
import { bytesToNumberLE, numberToBytesLE } from '@noble/curves/utils.js';
import { sha512 } from '@noble/hashes/sha2.js';
import fc from 'fast-check';
import { portableCrypto, privateKeyFromSeed, publicKeyBytes, publicKeyFrom } from './index.js';
import { nativeCrypto } from './native/index.js';
import { seeded, suites } from './suites.fixture.js';

const { Point } = ed25519;
const ORDER = Point.Fn.ORDER;
const torsion = ED25519_TORSION_SUBGROUP.map((hex) => Point.fromHex(hex)).find(
  (point) => !point.double().double().is0(),
);
/** The identity with y written as p + 1. */
const nonCanonicalIdentity = numberToBytesLE(Point.Fp.ORDER + 1n, 32);

/** Signs with chosen encodings of the key and R, on a message whose challenge suits. */
function construct({
  secret = 7n,
  nonce = 11n,
  extra = 0n,
  suits = (k) => k % 8n !== 0n,
  ...given
}) {
  const key = given.key ?? Point.BASE.multiply(secret).toBytes();
  const r = given.r ?? Point.BASE.multiply(nonce).toBytes();
  for (let attempt = 0; ; attempt++) {
    const message = encodeUtf8(`message ${attempt}`);
    const challenge = bytesToNumberLE(sha512(concatBytes(r, key, message))) % ORDER;
    const s = numberToBytesLE(((nonce + challenge * secret) % ORDER) + extra, 32);
    if (suits(challenge)) return { key, message, signature: concatBytes(r, s) };
  }
}

const twistedKey = Point.BASE.multiply(7n).add(torsion).toBytes();
/** Each is valid under ZIP-215, so a laxer verifier would accept it. */
const edgeCases = Object.entries({
  'a small-order key': construct({ secret: 0n, key: Point.ZERO.toBytes() }),
  'a small-order R': construct({ nonce: 0n, r: Point.ZERO.toBytes() }),
  'torsion added to R': construct({ r: Point.BASE.multiply(11n).add(torsion).toBytes() }),
  'torsion added to the key': construct({ key: twistedKey }),
  'a non-canonical key': construct({ secret: 0n, key: nonCanonicalIdentity }),
  'a non-canonical R': construct({ nonce: 0n, r: nonCanonicalIdentity }),
});

describe.each(suites)('Ed25519 in the %s suite', (_name, suite) => {
  const accepts = ({ key, message, signature }) =>
    suite.verify(publicKeyFrom('ed25519', key), message, signature);

  it('accepts an honestly constructed signature', () => {
    expect(accepts(construct({}))).toBe(true);
  });

  it.each(edgeCases)('refuses %s', (_case, constructed) => {
    const { key, message, signature } = constructed;
    expect(ed25519.verify(signature, message, key, { zip215: true })).toBe(true);
    expect(accepts(constructed)).toBe(false);
  });

  it('refuses S + L', () => {
    expect(accepts(construct({ extra: ORDER }))).toBe(false);
  });

  it('accepts a key with torsion when the challenge cancels it', () => {
    expect(accepts(construct({ key: twistedKey, suits: (k) => k % 8n === 0n }))).toBe(true);
  });

  it('refuses a signature with a byte added or removed', () => {
    const honest = construct({});
    expect(accepts({ ...honest, signature: fromHex(`${toHex(honest.signature)}00`) })).toBe(false);
    expect(accepts({ ...honest, signature: honest.signature.subarray(0, 63) })).toBe(false);
  });

  it('answers false for arbitrary bytes', () => {
    const bytes = (length) => fc.uint8Array({ minLength: length, maxLength: length });
    const signature = fc.oneof(bytes(64), fc.uint8Array());
    fc.assert(
      fc.property(fc.record({ key: bytes(32), message: fc.uint8Array(), signature }), (input) => {
        expect(accepts(input)).toBe(false);
      }),
      { ...seeded, numRuns: 40 },
    );
  });
});

it('makes the same Ed25519 keys and signatures with libsodium and noble', () => {
  fc.assert(
    fc.property(fc.uint8Array(), fc.uint8Array(), (seed, message) => {
      const key = privateKeyFromSeed('ed25519', seed);
      const [native, portable] = [nativeCrypto.signer(key), portableCrypto.signer(key)];
      const signature = native.sign(message);
      expect(native.publicKey).toBe(portable.publicKey);
      expect(toHex(signature)).toBe(toHex(portable.sign(message)));
      expect(ed25519.verify(signature, message, publicKeyBytes(native.publicKey))).toBe(true);
      for (const [, suite] of suites) {
        expect(suite.verify(native.publicKey, message, signature)).toBe(true);
        expect(suite.verify(native.publicKey, Uint8Array.of(...message, 0), signature)).toBe(false);
      }
    }),
    { ...seeded, numRuns: 15 },
  );
});
