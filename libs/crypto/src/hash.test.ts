import { createHash } from 'node:crypto';
import { encodeUtf8, toHex } from '@iroha-ts/codec';
import fc from 'fast-check';
import { formatHashLiteral, hashFromBytes, hashToBytes, parseHash } from './index.js';
import { seeded, suites } from './suites.fixture.js';

const ABC = 'bddd813c634239723171ef3fee98579b94964e3bb1cb3e427262c8c068d52319';
const [[, native], [, portable]] = suites;

describe.each(suites)('hashes in the %s suite', (_name, suite) => {
  it('gives the standard digests with the last bit set', () => {
    expect(suite.hashFunction('blake2b-256').hash(encodeUtf8('abc'))).toBe(ABC);
    expect(suite.hashFunction('sm3-256').hash(encodeUtf8('abc'))).toBe(
      '66c7f0f462eeedd9d1f2d46bdc10e4e24167c4875cf2f7a2297da02b8f4ba8e1',
    );
  });

  it.each(['blake2b-256', 'sm3-256'])('writes %s over its own input', (algorithm) => {
    const hasher = suite.hashFunction(algorithm);
    const data = Uint8Array.from({ length: 200 }, (_, index) => index);
    const expected = hasher.hash(data);
    hasher.hashInto(data.subarray(5, 37), data);
    expect(hashFromBytes(data.subarray(5, 37))).toBe(expected);
  });
});

it('agrees with a second implementation at every length around the block sizes', () => {
  const bytes = Uint8Array.from({ length: 300 }, (_, index) => index * 151);
  for (let end = 1; end <= bytes.length; end++) {
    const data = bytes.subarray(1, end);
    const sm3 = createHash('sm3').update(data).digest();
    sm3[31] |= 1;
    expect(portable.hashFunction('sm3-256').hash(data)).toBe(toHex(sm3));
    expect(portable.hashFunction('blake2b-256').hash(data)).toBe(
      native.hashFunction('blake2b-256').hash(data),
    );
  }
});

it.each([4095, 4096, 4097, 100_000])('agrees on BLAKE2b of %i bytes', (length) => {
  const data = Uint8Array.from({ length }, (_, index) => index * 151);
  const [first, second] = [native, portable].map((suite) => suite.hashFunction('blake2b-256'));
  expect(first.hash(data)).toBe(second.hash(data));
});

describe('hash text', () => {
  it('round-trips as hex and as a literal, in either case and with stray spaces', () => {
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 32, maxLength: 32 }), (bytes) => {
        const hash = hashFromBytes(bytes);
        const literal = formatHashLiteral(hash);
        for (const text of [hash.toUpperCase(), ` ${hash}\r\n`, literal, literal.toLowerCase()]) {
          expect(parseHash(text)).toBe(hash);
        }
        expect([...hashToBytes(hash)]).toEqual([...bytes]);
      }),
      seeded,
    );
  });

  it('ends a literal with the CRC-16 of its text', () => {
    expect(formatHashLiteral(parseHash(ABC))).toBe(`hash:${ABC.toUpperCase()}#8B24`);
    expect(() => parseHash(`hash:${ABC}#0000`)).toThrow('checksum');
  });

  it('names the expected form', () => {
    expect(() => parseHash(ABC.slice(1))).toThrow('expected 64 hex digits');
    expect(() => hashFromBytes(new Uint8Array(31))).toThrow('32 bytes, not 31');
  });
});
