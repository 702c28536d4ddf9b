import fc from 'fast-check';
import {
  compareUtf8,
  decodeText,
  decodeUtf8,
  encodeUtf8,
  fromBase64,
  fromHex,
  quote,
  toBase64,
  toHex,
  toUpperHex,
  utf8Length,
} from './index.js';
import { hex, refusal } from './samples.fixture.js';

const seeded = { seed: 1, numRuns: 300 };
const anyBytes = fc.uint8Array({ maxLength: 300, size: 'max' });
const anyText = fc.string({ unit: 'binary' });

test('hex and base64 agree with Buffer and read back', () => {
  fc.assert(
    fc.property(anyBytes, (bytes) => {
      expect(toHex(bytes)).toBe(Buffer.from(bytes).toString('hex'));
      expect(toBase64(bytes)).toBe(Buffer.from(bytes).toString('base64'));
      expect(fromHex(toHex(bytes))).toEqual(bytes);
      expect(fromHex(toUpperHex(bytes))).toEqual(bytes);
      expect(fromBase64(toBase64(bytes))).toEqual(bytes);
    }),
    seeded,
  );
});

test('bad hex names one character, and not the text, which may be a secret', () => {
  expect(refusal(() => fromHex('abcdeg')).message).toBe('"g" at position 6 is not a hex digit');
  expect(refusal(() => fromHex('abc')).message).toMatch('even number');
  expect(refusal(() => fromHex('éa')).code).toBe('invalid_text');
});

test('base64 may be wrapped or unpadded, but not cut short', () => {
  expect(fromBase64(' aGVs\r\nbG8=\n')).toEqual(encodeUtf8('hello'));
  expect(fromBase64('aGVsbG8')).toEqual(encodeUtf8('hello'));
  for (const text of ['aGVsb', 'aGVsbG9=', 'aG=s', 'a-_b', '====']) {
    expect(refusal(() => fromBase64(text)).code).toBe('invalid_text');
  }
});

test('UTF-8 length and order are those of the bytes', () => {
  fc.assert(
    fc.property(anyText, anyText, (left, right) => {
      expect(utf8Length(left)).toBe(Buffer.byteLength(left));
      expect(decodeUtf8(encodeUtf8(left))).toBe(left);
      const order = Buffer.compare(Buffer.from(left), Buffer.from(right));
      expect(Math.sign(compareUtf8(left, right))).toBe(order);
    }),
    seeded,
  );
  expect(compareUtf8('\uffff', '😀')).toBeLessThan(0);
});

test('a leading byte order mark is part of a string on the wire', () => {
  expect(decodeUtf8(hex('efbbbf 61'))).toBe('\ufeffa');
});

test('quoting keeps control characters out of messages', () => {
  expect(quote('a\n\u001b[2J\u009b\u202e')).toBe('"a\\n\\u001b[2J\\u009b\\u202e"');
  expect(quote('x'.repeat(1000))).toHaveLength(83);
});

describe('decodeText', () => {
  const clean = 'chain = "ロ😀"\n\nkey = 1\n';
  const windows = clean.replaceAll('\n', '\r\n');
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');

  test.each([
    ['UTF-8', Buffer.from(clean)],
    ['a byte order mark and CRLF', Buffer.from(`\ufeff${windows}`)],
    ['bare CR', Buffer.from(clean.replaceAll('\n', '\r'))],
    ['CRLF converted twice', Buffer.from(clean.replaceAll('\n', '\r\r\n'))],
    ['UTF-16LE', utf16(`\ufeff${windows}`)],
    ['UTF-16BE', utf16(`\ufeff${windows}`).swap16()],
    ['UTF-16LE with no mark', utf16(clean)],
    ['UTF-16BE with no mark', utf16(clean).swap16()],
  ])('reads %s', (_, bytes) => expect(decodeText(bytes)).toBe(clean));

  test.each(['誓約 Token {}', '\u3000key = 1'])('reads %j as UTF-16 with no mark', (text) => {
    expect([decodeText(utf16(text)), decodeText(utf16(text).swap16())]).toEqual([text, text]);
  });

  test('names the line of a character in a code page', () => {
    expect(() => decodeText(Buffer.from('a\ncafé', 'latin1'))).toThrow('UTF-8 in line 2; save it');
  });

  test('reads an empty file', () => expect(decodeText(new Uint8Array())).toBe(''));

  test.each([
    ['Latin-1', '636166 e9 0a'],
    ['UTF-16 cut short', 'fffe 6100 62'],
    ['UTF-32', 'fffe0000 61000000'],
    ['binary', '4e525430 0000'],
  ])('refuses %s', (_, bytes) => {
    expect(refusal(() => decodeText(hex(bytes))).code).toBe('invalid_text');
  });
});
