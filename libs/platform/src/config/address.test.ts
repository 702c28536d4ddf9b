import fc from 'fast-check';
import { formatAddress, parseAddress } from './address.js';

test('an address reads back as it was written', () => {
  const host = fc.oneof(fc.ipV4(), fc.ipV6(), fc.domain());
  fc.assert(
    fc.property(host, fc.integer({ min: 1, max: 65_535 }), (host, port) => {
      expect(parseAddress(formatAddress({ host, port }))).toEqual({ host, port });
    }),
    { seed: 1 },
  );
});

test.each([
  '',
  '8080',
  'host',
  'host:0',
  'host:65536',
  'http://host:1',
  '::1:80',
  '[x]:1',
  'a b:1',
])('refuses %j', (text) => expect(() => parseAddress(text)).toThrow('expected host:port'));
