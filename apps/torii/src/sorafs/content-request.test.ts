import fc from 'fast-check';
import { namesIn, rangeOf } from './content-request.js';

const ETAG = '"tag"';

test.each([
  ['bytes=0-0', { start: 0, end: 1 }],
  ['BYTES=5-', { start: 5, end: 10 }],
  ['bytes=5-99999999999999999999', { start: 5, end: 10 }],
  ['bytes=-30', { start: 0, end: 10 }],
  ['bytes=0-1,4-5', undefined],
  ['bytes=5-4', undefined],
  ['lines=1-2', undefined],
])('the range %s of ten bytes is %j', (range, expected) => {
  expect(rangeOf({ range }, ETAG, 10)).toEqual(expected);
});

test.each(['bytes=10-', 'bytes=-0'])('the range %s cannot be satisfied', (range) => {
  expect(() => rangeOf({ range }, ETAG, 10)).toThrow('has 10 bytes');
});

test('If-Range keeps a range only for the same version', () => {
  const ranges = [ETAG, `W/${ETAG}`, '"other"'].map((tag) =>
    rangeOf({ range: 'bytes=1-', 'if-range': tag }, ETAG, 10),
  );
  expect(ranges).toEqual([{ start: 1, end: 10 }, undefined, undefined]);
});

test('a path is refused, or each of its names stays within its directory', () => {
  const piece = fc.constantFrom('a', '.', '%2e', '/', '%2F', '\\', '%00', '%', '%25', '%C3%A9');
  const check = (pieces) => {
    let names;
    try {
      names = namesIn(pieces.join(''));
    } catch (error) {
      expect(error).toMatchObject({ status: 400, code: 'bad_path' });
      return;
    }
    expect(names.filter((name) => /^\.{0,2}$|[/\\\0]/.test(name))).toEqual([]);
    expect(namesIn(names.map(encodeURIComponent).join('/'))).toEqual(names);
  };
  fc.assert(fc.property(fc.array(piece, { maxLength: 6 }), check), { seed: 1, numRuns: 500 });
});
