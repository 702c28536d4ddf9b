import fc from 'fast-check';
import * as codec from './index.js';
import { context, Everything, everything } from './samples.fixture.js';

const layouts = fc.constantFrom<codec.Layout>('fixed', 'compact');
const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(3), fc.nat(255))), {
  minLength: 1,
  maxLength: 2,
});

/** What `action` gives, or undefined if it throws a CodecError. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof codec.CodecError) return undefined;
    throw error;
  }
}

test('every value comes back from Norito and from JSON', () => {
  fc.assert(
    fc.property(everything, layouts, (value, layout) => {
      const frame = codec.defineFrame('test::Everything', Everything, layout);
      expect(frame.decode(frame.encode(value))).toEqual(value);
      const text = codec.stringifyJson(Everything, value, context);
      expect(codec.parseJson(Everything, text, context)).toEqual(value);
    }),
    { seed: 3, numRuns: 300 },
  );
});

test('changed bytes are refused with a CodecError, or are the one encoding of their value', () => {
  let accepted = 0;
  fc.assert(
    fc.property(
      everything,
      layouts,
      fc.array(edits, { minLength: 20, maxLength: 20 }),
      (value, layout, rounds) => {
        const original = codec.encodeNorito(Everything, value, layout);
        for (const round of rounds) {
          const bytes = original.slice();
          for (const [at, byte] of round) bytes[at % bytes.length] = byte;
          const decoded = attempt(() => codec.decodeNorito(Everything, bytes, layout));
          // Zero is the one value with two encodings.
          if (decoded === undefined || decoded.big === 0n) continue;
          accepted++;
          expect(codec.toHex(codec.encodeNorito(Everything, decoded, layout))).toBe(
            codec.toHex(bytes),
          );
        }
      },
    ),
    { seed: 4, numRuns: 200 },
  );
  expect(accepted).toBeGreaterThan(100);
});

test('changed JSON is refused with a CodecError, or gives a value that encodes', () => {
  const pieces = fc.constantFrom(
    '',
    '"',
    '{',
    '}',
    '[',
    ',',
    '-',
    '9',
    '.5',
    'null',
    '\\',
    'e9',
    '\ud800',
  );
  fc.assert(
    fc.property(
      everything,
      fc.array(fc.tuple(fc.nat(), pieces), { minLength: 20, maxLength: 20 }),
      (value, rounds) => {
        const original = codec.stringifyJson(Everything, value, context);
        for (const [index, piece] of rounds) {
          const at = index % original.length;
          const text = original.slice(0, at) + piece + original.slice(at + 1);
          const parsed = attempt(() => codec.parseJson(Everything, text, context));
          if (parsed !== undefined)
            expect(codec.encodeNorito(Everything, parsed).length).toBeGreaterThan(0);
        }
      },
    ),
    { seed: 5, numRuns: 100 },
  );
});
