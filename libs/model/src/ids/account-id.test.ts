import {
  concatBytes,
  decodeNorito,
  encodeNorito,
  enumeration,
  string,
  struct,
  u16,
  u8,
  vec,
} from '@iroha-ts/codec';
import { publicKeyBytes } from '@iroha-ts/crypto';
import fc from 'fast-check';
import { arbitraryOf } from '../arbitrary.fixture.js';
import {
  AccountId,
  controllerOf,
  formatAccountId,
  multisigAccountId,
  parseAccountId,
} from '../index.js';
import { alice, aliceSigner, refusal, signerOf } from '../samples.fixture.js';
import { encodeI105 } from './i105.js';

const address = formatAccountId(alice, 753);

test('an address reads back on every network', () => {
  fc.assert(
    fc.property(arbitraryOf(AccountId), fc.nat(0xffff), (id, network) => {
      expect(parseAccountId(formatAccountId(id, network), network)).toBe(id);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test.each([
  [753, 'sora'],
  [369, 'test'],
  [0, 'dev'],
  [42, 'n42'],
])('network %i has the sentinel %s', (network, sentinel) => {
  expect(formatAccountId(alice, network)).toBe(sentinel + address.slice(4));
});

test('half-width kana and stray spaces are read', () => {
  const halfWidth = Array.from({ length: 56 }, (_, index) => String.fromCharCode(0xff66 + index));
  const narrow = Array.from(
    address,
    (c) => halfWidth.find((h) => h.normalize('NFKC') === c) ?? c,
  ).join('');
  expect(narrow).not.toBe(address);
  expect(parseAccountId(narrow, 753)).toBe(alice);
  expect(
    parseAccountId(`\ufeff ${address.slice(0, 20)}\r\n\u3000${address.slice(20)}\u00a0`, 753),
  ).toBe(alice);
});

test('no single mistyped, lost or added character gives an account', () => {
  for (let at = 4; at < address.length; at++) {
    const other = address[at] === 'X' ? 'Y' : 'X';
    for (const middle of [other, '', `1${address[at]}`]) {
      const text = address.slice(0, at) + middle + address.slice(at + 1);
      expect(refusal(() => parseAccountId(text, 753)).message).toMatch('checksum');
    }
  }
});

test.each([
  [formatAccountId(alice, 369), 753, 'it is for network 369 (test), not 753 (sora)'],
  [formatAccountId(alice, 754), 75, 'it is for network 754'],
  [alice, 753, 'expected an I105 address that starts with "sora"'],
  ['sora', 753, 'too short'],
  [`sora${'A'.repeat(1_000_000)}`, 753, 'too long'],
])('bad address %# is refused with its reason', (text, network, reason) => {
  expect(refusal(() => parseAccountId(text, network)).message).toMatch(reason);
});

test.each([
  ['a long-key header on a short key', [2, 2, 1, 0, 32], [], 'canonical'],
  ['a spare byte', [2, 0, 1, 32], [0], 'canonical'],
  ['a wrong key length', [2, 0, 1, 31], [], '32 bytes'],
  ['a length past the end', [2, 0, 1, 33], [], 'end too early'],
  ['an unknown header', [3, 0, 1, 32], [], 'unknown kind'],
  ['an unknown curve', [2, 0, 99, 32], [], 'unknown curve'],
  ['a GOST curve', [2, 0, 10, 32], [], 'GOST'],
])('a sound checksum does not excuse %s', (_, head, tail, reason) => {
  const key = publicKeyBytes(aliceSigner.publicKey);
  const text = encodeI105(concatBytes(Uint8Array.from(head), key, Uint8Array.from(tail)), 753);
  expect(refusal(() => parseAccountId(text, 753)).message).toMatch(reason);
});

const Unchecked = enumeration({
  Single: string,
  Multisig: struct({
    version: u8,
    threshold: u16,
    members: vec(struct({ public_key: string, weight: u16 })),
  }),
});

test('a key has one spelling on the wire', () => {
  for (const value of [
    alice.toLowerCase(),
    alice.toUpperCase(),
    ` ${alice}`,
    `ed25519:${alice}`,
    `${alice.slice(0, -1)}G`,
  ]) {
    const bytes = encodeNorito(Unchecked, { kind: 'Single', value });
    expect(refusal(() => decodeNorito(AccountId, bytes)).message).toMatch(/^Single: /);
  }
});

describe('a multisig account', () => {
  const members = [1, 2].map((seed) => ({ public_key: signerOf(seed).publicKey, weight: seed }));
  const id = multisigAccountId(3, members);

  test('is the same whatever the order of its members', () => {
    expect(multisigAccountId(3, members.toReversed())).toBe(id);
    expect(id).toMatch(/^ms0A010100030002[0-9A-F]+$/);
  });

  test('has only one valid form on the wire', () => {
    const policy = controllerOf(id).value as { version: 1; threshold: 3; members: typeof members };
    const [first] = policy.members;
    for (const [change, reason] of [
      [{ members: policy.members.toReversed() }, 'in order'],
      [{ members: [first, first] }, 'twice'],
      [{ members: [] }, '1 to 64 members'],
      [{ members: [{ ...first, weight: 0 }] }, 'zero'],
      [{ threshold: 0 }, 'zero'],
      [{ threshold: 4 }, 'has only 3'],
      [{ version: 2 }, 'version 2'],
    ] as const) {
      const bytes = encodeNorito(Unchecked, { kind: 'Multisig', value: { ...policy, ...change } });
      expect(refusal(() => decodeNorito(AccountId, bytes)).message).toMatch(reason);
    }
  });
});
