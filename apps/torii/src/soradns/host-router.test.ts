import { applyGar } from './gar-policy.js';
import { HostRouter } from './host-router.js';
import { sitesSection } from './settings.js';

const settings = { api_hosts: ['Torii.sora'], aliases: ['www.example.org = Docs.sora'] };
const router = new HostRouter(sitesSection.parse(settings));

test.each([
  ...[undefined, '', 'localhost:8180', '127.0.0.1:8180', '[::1]:8180', 'taira.sora.org'],
  ...['torii.sora:8080', 'TORII.SORA.', 'docs.sora.example.org'],
])('the host %j is for the API', (host) => {
  expect([router.siteOf(host), router.siteOf(host)]).toEqual([undefined, undefined]);
});

test.each([
  ['DOCS.sora.:443', 'vanity', 'docs.sora'],
  ['docs.sora.gw.sora.name', 'pretty', 'docs.sora'],
  ['www.example.org:80', 'alias', 'docs.sora'],
  ['localhost.gw.sora.name', 'pretty', null],
  ['_odd_.sora', 'vanity', null],
  ['gw.sora.id', 'canonical', null],
])('the host %s is never for the API', (host, form, id) => {
  router.siteOf('localhost');
  expect(router.siteOf(host)).toMatchObject({ form, id });
});

test.each(['www.example.org', 'a=b=c', 'a.org=example.org'])('%j is no alias', (alias) => {
  expect(sitesSection.safeParse({ aliases: [alias] }).success).toBe(false);
});

describe('a GAR', () => {
  const gar = {
    ...{
      name: 'docs.sora',
      host_patterns: ['*.gw.sora.id'],
      csp_template: 'c',
      hsts_template: 'h',
    },
    ...{ valid_from_epoch: 10, valid_until_epoch: 100, cdn_policy: { ttl_override_secs: 60 } },
  };
  const at = (host, second = 20, fields = {}) =>
    applyGar({ ...gar, ...fields }, host && router.siteOf(host), second * 1000);

  test("gives HSTS to a site's own hosts alone, and is not cached past its end", () => {
    const headers = { 'content-security-policy': 'c', 'cache-control': 'public, max-age=60' };
    expect(at(null)).toEqual(headers);
    expect(at('docs.sora')).toEqual({ ...headers, 'strict-transport-security': 'h' });
    expect(at('x.gw.sora.id', 95)['cache-control']).toBe('public, max-age=5');
  });

  test.each([
    [['docs.sora', 9], /not valid yet/],
    [[null, 100], /has expired/],
    [['docs.sora.gw.sora.name'], /does not allow the host/],
    [['www.example.org'], /does not allow the host/],
    [['docs.sora', 20, { cdn_policy: { legal_hold: true } }], /legal hold/],
  ])('refuses %j', (given, reason) => expect(() => at(...given)).toThrow(reason));
});
