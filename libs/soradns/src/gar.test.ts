import { encodeUtf8 } from '@iroha-ts/codec';
import fc from 'fast-check';
import { crypto, governor, operator } from './directory.fixture.js';
import {
  deriveSoradnsGatewayHosts,
  garStatus,
  signGar,
  uncoveredHost,
  verifyGar,
} from './index.js';

const { hostPatterns } = deriveSoradnsGatewayHosts('docs.sora');
const plain = { version: 1, name: 'docs.sora', manifest_cid: 'bafy', host_patterns: hostPatterns };
const payload = {
  ...plain,
  ...{ manifest_digest: null, csp_template: "default-src 'self'", hsts_template: null },
  ...{ valid_from_epoch: 10, valid_until_epoch: 20 },
  cdn_policy: { ttl_override_secs: null, legal_hold: true },
};
const verify = (jws) => verifyGar(jws, operator.publicKey, crypto);

function handSigned(body, header = {}) {
  const parts = [{ alg: 'EdDSA', kid: 'k', ...header }, body].map((it) => JSON.stringify(it));
  const signed = parts.map((part) => Buffer.from(part).toString('base64url')).join('.');
  return `${signed}.${Buffer.from(operator.sign(encodeUtf8(signed))).toString('base64url')}`;
}

test('a GAR verifies under its own key alone', () => {
  const jws = signGar(payload, operator, 'k');
  expect(verify(jws)).toEqual(payload);
  expect(() => verifyGar(jws, governor.publicKey, crypto)).toThrow('was not signed by');
});

test('no other text passes for a GAR', () => {
  const jws = signGar(payload, operator, 'k');
  const place = fc.oneof(fc.nat(jws.length - 1), fc.constant(jws.length - 1));
  const property = fc.property(place, fc.stringMatching(/^[\w.=+-]{0,2}$/), (at, text) => {
    fc.pre(text !== jws[at]);
    expect(() => verify(jws.slice(0, at) + text + jws.slice(at + 1))).toThrow('GAR is not valid');
  });
  fc.assert(property, { seed: 8, numRuns: 400 });
});

test.each([
  [{}, { alg: 'none' }, /its alg is "none"/],
  [{}, { typ: 'JWT' }, /its typ/],
  [{}, { crit: ['b64'] }, /crit/],
  [{ version: 2 }, {}, /version is 2/],
  [{ csp_template: 'a\r\nset-cookie: b' }, {}, /one line of printable ASCII/],
  [{ host_patterns: ['a.*.sora'] }, {}, /neither a host/],
  [{ valid_from_epoch: 5, valid_until_epoch: 5 }, {}, /not after/],
  [{ cdn_policy: { deny_regions: ['EU'] } }, {}, /deny_regions/],
  [{ csp_template: 'a'.repeat(8192) }, {}, /over 8192 bytes/],
])('a signed GAR is refused: case %#', (fields, header, reason) => {
  expect(() => verify(handSigned({ ...plain, ...fields }, header))).toThrow(reason);
});

test('it is in force from its first second until its last', () => {
  const statuses = [9999, 10_000, 19_999, 20_000].map((timeMs) => garStatus(payload, timeMs));
  expect(statuses).toEqual(['pending', 'active', 'active', 'expired']);
});

test('each host that a GAR leaves out is named', () => {
  expect(uncoveredHost(payload)).toBeUndefined();
  for (const host of hostPatterns) {
    const host_patterns = hostPatterns.filter((it) => it !== host);
    expect(uncoveredHost({ ...payload, host_patterns })).toBe(host);
  }
});
