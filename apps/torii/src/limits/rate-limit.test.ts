import { checkAddressRange, TokenBuckets } from '@iroha-ts/platform';
import { ClientIdentity } from './client-identity.js';

describe('token buckets', () => {
  test('allow a burst, then the rate, and say how long to wait', () => {
    const buckets = new TokenBuckets(10, 3);
    expect([0, 0, 0, 0].map((atMs) => buckets.take('a', 1, atMs))).toEqual([0, 0, 0, 100]);
    expect(buckets.take('b', 1, 0)).toBe(0);
    expect([50, 100, 100].map((atMs) => buckets.take('a', 1, atMs))).toEqual([50, 0, 100]);
    const afterAnHour = [1, 2, 3, 4].map(() => buckets.take('a', 1, 3_600_000));
    expect(afterAnHour).toEqual([0, 0, 0, 100]);
  });

  test('let a cost above the burst through once, and make the client wait it off', () => {
    const buckets = new TokenBuckets(10, 3);
    expect(buckets.take('a', 22, 0)).toBe(0);
    expect(buckets.take('a', 1, 0)).toBe(2000);
  });

  test('stay bounded among many clients, without forgetting a busy one', () => {
    const buckets = new TokenBuckets(1, 1, 100);
    buckets.take('busy', 1, 0);
    for (let client = 0; client < 1000; client++) {
      buckets.take(`${client}`, 1, 0);
      if (client % 40 === 0) expect(buckets.take('busy', 1, 0)).toBe(1000);
      expect(buckets.size).toBeLessThanOrEqual(100);
    }
  });
});

describe('the client of a request', () => {
  const clients = new ClientIdentity({
    trusted_proxies: ['10.0.0.0/8'],
    rate_limit: { exempt: ['192.0.2.99'] },
  });

  test.each([
    ['192.0.2.1', undefined, '192.0.2.1'],
    ['::ffff:192.0.2.1', undefined, '192.0.2.1'],
    ['192.0.2.1', '192.0.2.99', '192.0.2.1'],
    ['10.0.0.1', undefined, '10.0.0.1'],
    ['::ffff:10.0.0.1', '192.0.2.2', '192.0.2.2'],
    ['10.0.0.1', '192.0.2.99, 192.0.2.2, 10.0.0.2', '192.0.2.2'],
    ['10.0.0.1', '192.0.2.2:5678', '192.0.2.2'],
    ['10.0.0.1', '192.0.2.99, unknown', '10.0.0.1'],
    ['10.0.0.1', '[2001:DB8:0:1::5]:443', '2001:db8:0:1::/64'],
    ['2001:db8::1:2:3:4:5', undefined, '2001:db8:0:1::/64'],
    ['::1', undefined, '0:0:0:0::/64'],
    ['192.0.2.99', undefined, undefined],
    ['10.0.0.1', '192.0.2.99', undefined],
  ])('from %s, forwarded for %s, is %s', (remoteAddress, forwarded, key) => {
    const request = { socket: { remoteAddress }, headers: { 'x-forwarded-for': forwarded } };
    expect(clients.keyOf(request)).toBe(key);
  });

  test.each(['proxy.example', '10.0.0.0/33'])('%s is no range', (text) => {
    expect(() => checkAddressRange(text)).toThrow('expected an IP address');
  });
});
