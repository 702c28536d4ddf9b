import fc from 'fast-check';
import { readAppPath } from './app-path.js';

test.each([
  ['', '/', '/'],
  ['api/v1/', '/api/v1', '/api/v1/'],
  ['%61pi/%7Ex/a%20b%3F', '/api/~x/a b?', '/api/~x/a%20b%3F'],
  ['a/%252e%252e', '/a/%2e%2e', '/a/%252e%252e'],
  ['a#b', '/a#b', '/a%23b'],
])('%j is routed as %j and passed on as %j', (path, decoded, encoded) => {
  expect(readAppPath(path)).toEqual({ decoded, encoded });
});

test.each(['a/../b', 'a/%2e%2E/b', 'a/./b', 'a//b', '/a', 'a%2Fb', 'a%5cb', 'a\\b', '%00', '%ff'])(
  '%j is refused',
  (path) => expect(() => readAppPath(path)).toThrow(expect.objectContaining({ code: 'bad_path' })),
);

test("a service's URL parser finds the very path that was routed", () => {
  const part = fc.constantFrom(
    ...'a / / . .. %2e %2E %2f %25 %61 %3F # ; \\ %5C %C3%A9'.split(' '),
  );
  let accepted = 0;
  const holds = fc.property(fc.array(part, { maxLength: 6 }), (parts) => {
    let path;
    try {
      path = readAppPath(parts.join(''));
    } catch (error) {
      return expect(error.code).toBe('bad_path');
    }
    accepted++;
    const seen = decodeURIComponent(new URL(path.encoded, 'http://service').pathname);
    expect(seen.replace(/(.)\/$/, '$1')).toBe(path.decoded);
  });
  fc.assert(holds, { seed: 1, numRuns: 1000 });
  expect(accepted).toBeGreaterThan(200);
});
