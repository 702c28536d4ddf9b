import { encodeUtf8, toHex } from '@iroha-ts/codec';
import fc from 'fast-check';
import * as native from './native/blake3.js';
import * as portable from './portable/blake3.js';
import { seeded } from './suites.fixture.js';

const pattern = Uint8Array.from({ length: 70_000 }, (_, index) => index % 251);

describe.each([
  ['native', native],
  ['portable', portable],
])('%s BLAKE3', (_name, { blake3, blake3Hex, createBlake3 }) => {
  it('gives the standard digests', () => {
    expect(blake3Hex(new Uint8Array())).toBe(
      'af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262',
    );
    expect(toHex(blake3(encodeUtf8('abc')))).toBe(
      '6437b3ac38465133ffb63b75273a8db548c558465d79db03fd359c6cd5bd9d85',
    );
  });

  it('gives the same digest however the input is divided', () => {
    fc.assert(
      fc.property(fc.array(fc.nat(3000), { maxLength: 6 }), (lengths) => {
        const hasher = createBlake3();
        let end = 0;
        for (const length of lengths) hasher.update(pattern.subarray(end, (end += length)));
        expect(toHex(hasher.digest())).toBe(blake3Hex(pattern.subarray(0, end)));
      }),
      seeded,
    );
  });
});

it.each([1, 63, 64, 65, 1023, 1024, 1025, 4096, 16_385, 69_000])(
  'agrees with a second implementation on %i bytes inside a larger buffer',
  (length) => {
    const data = pattern.subarray(3, 3 + length);
    expect(native.blake3(data)).toEqual(portable.blake3(data));
  },
);
