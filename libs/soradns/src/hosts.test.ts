import { checkRegistrableName, normalizeSoradnsName } from '@iroha-ts/model';
import fc from 'fast-check';
import {
  deriveSoradnsGatewayHosts,
  hostPatternsCoverDerivedHosts,
  matchesHostPattern,
  PRETTY_SUFFIXES,
  SiteHosts,
} from './index.js';

const label = fc.stringMatching(/^[a-z0-9-]{1,20}$/);
const name = fc.array(label, { minLength: 1, maxLength: 4 }).map((it) => `${it.join('.')}.sora`);
const options = { seed: 8, numRuns: 200 };

test.each([
  ['', /empty/],
  ['.docs.sora', /dot/],
  ['docs.sora.', /dot/],
  ['docs..sora', /dot/],
  ['my docs.sora', /only ASCII/],
  ['under_score.sora', /only ASCII/],
  ['\u212aelvin.sora', /only ASCII/],
  [`${'a'.repeat(64)}.sora`, /over 63/],
  [`${'a.'.repeat(125)}sora`, /over 253/],
])('%j is no name', (text, reason) => {
  expect(() => normalizeSoradnsName(text)).toThrow(reason);
});

test.each([
  'localhost',
  '127.0.0.1',
  'sora',
  'taira.sora.org',
  'docs.sora.gw.sora.name',
  'a.b.c.d.e.f.g.h.sora',
])('%s is a name, and cannot be registered', (text) =>
  expect(() => checkRegistrableName(normalizeSoradnsName(text))).toThrow('can be registered'),
);

test('case and outer spaces do not change the hosts of a name', () => {
  const property = fc.property(name, (text) => {
    const { matchesHost, ...plain } = deriveSoradnsGatewayHosts(text);
    expect(deriveSoradnsGatewayHosts(` ${text.toUpperCase()}\r\n`)).toMatchObject(plain);
    expect(matchesHost(plain.prettyHost.toUpperCase())).toBe(true);
    expect(matchesHost(`x.${plain.canonicalHost}`)).toBe(false);
  });
  fc.assert(property, options);
});

test('every derived host leads back to its name', () => {
  const hosts = new SiteHosts(PRETTY_SUFFIXES);
  const property = fc.property(name, fc.constantFrom(...PRETTY_SUFFIXES), (text, prettySuffix) => {
    const derived = deriveSoradnsGatewayHosts(text, { prettySuffix });
    expect(
      [text, derived.prettyHost, derived.canonicalHost].map((it) => hosts.classify(it)),
    ).toEqual([
      { form: 'vanity', zone: 'sora', id: text },
      { form: 'pretty', zone: prettySuffix, id: text },
      { form: 'canonical', zone: 'gw.sora.id', id: derived.canonicalLabel },
    ]);
  });
  fc.assert(property, options);
});

test('a host that only resembles one stands for no name', () => {
  const hosts = new SiteHosts(PRETTY_SUFFIXES);
  const { canonicalLabel } = deriveSoradnsGatewayHosts('docs.sora');
  for (const host of ['localhost', 'docssora', 'docs.sora.org', 'docs.soragw.sora.name', '']) {
    expect(hosts.classify(host)).toBeUndefined();
  }
  for (const host of [
    'docs.sora.gw.sora.id',
    `${canonicalLabel}.gw.sora.name`,
    'a..sora',
    'sora',
  ]) {
    expect(hosts.classify(host).id).toBeNull();
  }
});

test('coverage takes all three patterns', () => {
  const derived = deriveSoradnsGatewayHosts('docs.sora', { prettySuffix: 'mon.taira.sora.net' });
  const patterns = derived.hostPatterns;
  expect(derived.prettyHost).toBe('docs.sora.mon.taira.sora.net');
  expect(
    hostPatternsCoverDerivedHosts(
      patterns.map((it) => it.toUpperCase()),
      derived,
    ),
  ).toBe(true);
  for (const left of patterns) {
    expect(
      hostPatternsCoverDerivedHosts(
        patterns.filter((it) => it !== left),
        derived,
      ),
    ).toBe(false);
  }
});

test('a wildcard matches any depth, and not its bare suffix', () => {
  const hosts = ['a.gw.sora.id', 'a.b.gw.sora.id', 'gw.sora.id', 'agw.sora.id'];
  expect(hosts.map((host) => matchesHostPattern('*.gw.sora.id', host))).toEqual([
    true,
    true,
    false,
    false,
  ]);
});
