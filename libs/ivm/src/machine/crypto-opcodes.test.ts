import { createHash } from 'node:crypto';
import { generatePrivateKey, publicKeyBytes } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { attempt, programOf } from '../machine.fixture.js';
import { Ed25519BatchFrame } from './crypto-opcodes.js';

const HEAP = 0x10_0000;
const message = Uint8Array.of(1, 2, 3);

function signed(algorithm) {
  const signer = nativeCrypto.signer(generatePrivateKey(algorithm));
  return { message, signature: signer.sign(message), public_key: publicKeyBytes(signer.publicKey) };
}

function put(code, address, value) {
  code.literal(10, { type: 'bytes', value }).constant(11, address).syscall('COPY_BYTES');
}

const wordOf = (algorithm, data, offset) =>
  createHash(algorithm).update(data).digest().readBigInt64LE(offset);

test('SHA3BLOCK over a padded block gives SHA3-256', () => {
  const block = new Uint8Array(136).with(135, 0x80);
  block.set([...message, 0x06]);
  const program = programOf((code) => {
    put(code, HEAP, block);
    code
      .constant(12, HEAP + 256)
      .emit('SHA3BLOCK', 12, 12, 11)
      .emit('LOAD64', 10, 12, 24);
  });
  expect(BigInt(attempt(program).result)).toBe(wordOf('sha3-256', message, 24));
});

test('BLAKE2S fills two registers', () => {
  const block = new Uint8Array(64).fill(7);
  const resultFrom = (register) => {
    const program = programOf((code) => {
      put(code, HEAP, block);
      code.emit('BLAKE2S', 20, 11).emit('ADDI', 10, register, 0);
    });
    return BigInt(attempt(program).result);
  };
  expect([20, 21].map(resultFrom)).toEqual([0, 8].map((at) => wordOf('blake2s256', block, at)));
});

test.each([
  ['ED25519VERIFY', 'ed25519'],
  ['ECDSAVERIFY', 'secp256k1'],
])("%s gives the answer of the host's suite", (mnemonic, algorithm) => {
  const sound = signed(algorithm);
  const verify = (changes, host) => {
    const { public_key, message, signature } = { ...sound, ...changes };
    const program = programOf((code) => {
      [public_key, message, signature].forEach((value, at) =>
        code.literal(10 + at, { type: 'bytes', value }),
      );
      code.emit(mnemonic, 10, 11, 12);
    });
    return attempt(program, { host }).result;
  };
  expect(verify({})).toBe(1);
  expect(verify({}, { crypto: { verify: () => false } })).toBe(0);
  for (const part of Object.keys(sound)) expect(verify({ [part]: Uint8Array.of(9) })).toBe(0);
});

test('a batch names its first bad signature, and is charged for each that it checks', () => {
  const verify = (entries) => {
    const value = Ed25519BatchFrame.encode({ seed: new Uint8Array(32), entries });
    const program = programOf((code) => {
      code.literal(11, { type: 'bytes', value }).emit('ED25519BATCHVERIFY', 10, 11, 12);
      code.emit('ADD', 12, 12, 12).emit('ADD', 10, 10, 12);
    });
    const { result, gas } = attempt(program);
    return { isSound: result % 2 === 1, failure: result >> 1, checks: Math.floor(gas / 8000) };
  };
  const good = signed('ed25519');
  const bad = { ...good, message: Uint8Array.of(0) };
  expect(verify([good, good])).toMatchObject({ isSound: true, failure: 0 });
  expect(verify([good, good, bad])).toMatchObject({ isSound: false, failure: 2 });
  expect(verify([good, good, bad]).checks - verify([bad, good, good]).checks).toBe(2);
  expect(verify([]).isSound).toBe(false);
});
