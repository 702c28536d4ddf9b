import { decodeText } from '@iroha-ts/codec';
import { parsePublicKey, portableCrypto } from '@iroha-ts/crypto';
import { hasVectors, readJsonVector, readVector } from '@iroha-ts/testing';
import { deriveSoradnsGatewayHosts, signGar, verifyGar } from './index.js';

const text = (file) => decodeText(readVector(`nexus/soradns/${file}`)).trim();

(hasVectors ? describe : describe.skip)("upstream's SoraDNS fixtures", () => {
  it('derives the hosts of docs.sora', () => {
    const expected = readJsonVector('nexus/soradns/docs.sora.san.json');
    expect(deriveSoradnsGatewayHosts(expected.name)).toMatchObject({
      canonicalLabel: expected.canonical_label,
      canonicalHost: expected.canonical_host,
      canonicalWildcard: expected.canonical_wildcard,
      prettyHost: expected.pretty_host,
      hostPatterns: expected.san_hosts,
    });
  });

  it('verifies the GAR, and writes the same bytes for its signer to sign', () => {
    const [jws, publicKey] = [text('demo.gar.jws'), parsePublicKey(`ed0120${text('gar_pub.hex')}`)];
    const payload = verifyGar(jws, publicKey, portableCrypto);
    expect(payload).toMatchObject({ name: 'demo.sora', valid_until_epoch: 1_900_000_000 });
    const sign = () => Buffer.from(jws.split('.')[2], 'base64url');
    expect(signGar(payload, { publicKey, sign }, 'demo-gar')).toBe(jws);
  });
});
