import fc from 'fast-check';
import { noise, seeded } from '../samples.fixture.js';
import { encodeParity, recoverShards } from './code.js';

function times(a, b) {
  let product = 0;
  for (; b > 0; b >>= 1, a = a & 0x8000 ? (a << 1) ^ 0x1100b : a << 1) if (b & 1) product ^= a;
  return product;
}

const symbolsOf = (bytes) => [...new Uint16Array(bytes.slice().buffer)];

test('two data shards have the coding rows (2, 3) and (6, 7)', () => {
  const data = [Uint8Array.of(1, 0, 0, 0), Uint8Array.of(0, 0, 1, 0)];
  expect(encodeParity(data, 2, 4).map(symbolsOf)).toEqual([
    [2, 3],
    [6, 7],
  ]);
});

test('shard r is the value at 2^r of the polynomial through the data, by plain arithmetic', () => {
  const sizes = [fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 20 })];
  const property = fc.property(...sizes, fc.integer({ min: 1, max: 40 }), (k, m, symbols) => {
    const coefficients = Array.from({ length: k }, (_, c) => symbolsOf(noise(2 * symbols, c)));
    const codeword = [];
    for (let r = 0, x = 1; r < k + m; r++, x = times(x, 2)) {
      const values = coefficients.reduce((sums, row) => sums.map((s, at) => times(s, x) ^ row[at]));
      codeword.push(new Uint8Array(Uint16Array.from(values).buffer));
    }
    expect(encodeParity(codeword.slice(0, k), m, 2 * symbols)).toEqual(codeword.slice(k));
  });
  fc.assert(property, { ...seeded, numRuns: 40 });
});

test('any k of k + m shards give the others', () => {
  const cases = fc
    .tuple(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 20 }))
    .chain(([k, m]) =>
      fc.tuple(
        fc.constant([k, m]),
        fc.subarray([...Array(k + m).keys()], { minLength: k, maxLength: k }),
        fc.constantFrom(2, 30, 32, 34, 16_384, 40_002),
      ),
    );
  const property = fc.property(cases, ([[k, m], kept, length]) => {
    const data = Array.from({ length: k }, (_, at) => noise(length, at));
    const shards = [...data, ...encodeParity(data, m, length)];
    const left = shards.map((shard, at) => (kept.includes(at) ? shard : undefined));
    const recovered = recoverShards(left, k, length);
    expect(Buffer.concat(recovered).equals(Buffer.concat(shards))).toBe(true);
  });
  fc.assert(property, { ...seeded, numRuns: 60 });
});

test('a short shard counts as padded with zeros, and too few shards are refused', () => {
  const padded = new Uint8Array(64);
  padded.set(noise(33));
  expect(encodeParity([noise(64, 1), noise(33)], 2, 64)).toEqual(
    encodeParity([noise(64, 1), padded], 2, 64),
  );
  expect(() => recoverShards([padded, undefined, undefined], 2, 64)).toThrow(/1 shards are left/);
});
