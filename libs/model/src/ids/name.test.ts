import { decodeNorito, encodeNorito, encodeUtf8, string } from '@iroha-ts/codec';
import { Name, parseName } from '../index.js';
import { hasher, refusal } from '../samples.fixture.js';
import { isAssigned } from './unicode.js';

const fromWire = (text: string) => decodeNorito(Name, encodeNorito(string, text));

test.each(['rose', 'Rose_1.a-b', 'caf\u00e9', 'バラ', '🌹', '\u{1fae0}', 'x'.repeat(255)])(
  '%s is a name',
  (text) => {
    expect([parseName(text), fromWire(text)]).toEqual([text, text]);
  },
);

test.each([
  ['', 'empty'],
  ['a b', 'white space'],
  ['a\u00a0b', 'white space'],
  ['a\u0085b', 'white space'],
  ['a\u0000b', 'control'],
  ['a\u007fb', 'control'],
  ['a\u202eb', 'control'],
  ['a@b', 'reserved'],
  ['a#b', 'reserved'],
  ['a$b', 'reserved'],
  ['\u{1fae8}', 'U+1FAE8 is not a character of Unicode 14.0'],
  ['\ue000', 'U+E000'],
  ['\uffff', 'U+FFFF'],
  ['x'.repeat(256), '255'],
  ['é'.repeat(128), '255'],
])('%j is refused as text and on the wire', (text, reason) => {
  expect(refusal(() => parseName(text)).message).toMatch(reason);
  expect(refusal(() => fromWire(text)).message).toMatch(reason);
});

test('typed text is trimmed and composed, but the wire takes only the result', () => {
  expect(parseName(' cafe\u0301\r\n')).toBe('caf\u00e9');
  expect(refusal(() => fromWire('cafe\u0301')).message).toMatch('NFC');
  expect(refusal(() => fromWire(' rose')).message).toMatch('white space');
  expect(refusal(() => parseName('\ud800')).message).toMatch('U+D800');
});

describe('the pinned repertoire', () => {
  const characters: string[] = [];
  for (let point = 0; point <= 0x10ffff; point++) {
    if (isAssigned(point)) characters.push(String.fromCodePoint(point));
  }

  test('has the 144,697 characters of Unicode 14.0 and its 65 controls, all known here', () => {
    expect(characters).toHaveLength(144_697 + 65);
    expect(/[\p{Cn}\p{Co}\p{Cs}]/u.test(characters.join(''))).toBe(false);
  });

  test("is normalised by this runtime as Unicode 14.0's own tables do it", () => {
    // Between a base and two marks, each character shows how it composes and where it sorts.
    const text = characters.map((character) => `a\u0301${character}\u0323 `).join('');
    expect(hasher.hash(encodeUtf8(text.normalize('NFC')))).toBe(
      'c7e025c95d90a5ceaf9b2772201d7f820ef2f77dcf080e6996699f6ff824ca3f',
    );
  });
});
