// One peer with SoraFS and SoraDNS, used as people use it. Its resolver claims an identity.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deriveSoradnsGatewayHosts } from '@iroha-ts/client';
import { generatePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { startNetwork, waitFor } from '@iroha-ts/testing';
import dnsPacket from 'dns-packet';
import { User } from '../cli/user.fixture.js';
import { LONG_MS } from '../network.fixture.js';
import { resolverOk, runResolver } from './resolver-cli.fixture.js';
import { lookUp, pinFiles, visit } from './sites.fixture.js';

jest.setTimeout(LONG_MS);

const [OWN, BRIEF, ABSENT] = ['a1', 'b2', 'c3'].map((byte) => byte.repeat(32));
const docs = deriveSoradnsGatewayHosts('docs.sora');
const HOSTS = ['docs.sora', docs.prettyHost, 'docs.sora.mon.taira.sora.net', docs.canonicalHost];
const SITE = {
  'index.html': '<h1>docs</h1>',
  'guide/index.html': 'guide',
  'v1/accounts': 'a file',
};

let network, client, alice, bob, digest, torii;

beforeAll(async () => {
  const sites = { api_hosts: ['torii.sora'], aliases: ['www.example.org=docs.sora'] };
  const peerSettings = () => ({ soradns: { resolver_id: OWN }, torii: { sites } });
  network = await startNetwork({ validators: 1, planes: ['sorafs', 'soradns'], peerSettings });
  [client, torii] = [network.client(), network.toriiUrl()];
  [alice, bob] = [User.named(network, 'alice'), User.named(network, 'bob')];
  digest = await pinFiles(client, SITE);
  await alice.ok(
    `app soradns name register --name ' Docs.SORA' --manifest ${digest.toUpperCase()}`,
  );
});
afterAll(() => network?.stop());

const at = (file) => join(network.dir, file);
const get = (host, path, options) => visit(torii, host, path, options);
const resolves = (name, type, expected) =>
  waitFor(
    async () => (await lookUp(network, 0, name, type)) === expected,
    `${name} to give ${expected}`,
  );

const ok = (line, user = alice) => resolverOk(user, line);

async function refusal(line) {
  const { code, stderr } = await runResolver(alice, line);
  expect(code).toBe(1);
  return stderr;
}

describe('a site', () => {
  test('is served on each of its hosts as an origin of its own', async () => {
    for (const host of [...HOSTS, 'DOCS.sora.:443', 'www.example.org']) {
      const { status, text, headers } = await get(host, '/?v=1');
      expect([host, status, text]).toEqual([host, 200, SITE['index.html']]);
      expect(headers['content-security-policy'] ?? '').not.toMatch('sandbox');
    }
    const part = await get('docs.sora', '/guide/', { headers: { range: 'bytes=1-2' } });
    expect(part).toMatchObject({ status: 206, text: 'ui' });
  });

  test("is sandboxed under Torii's own origin", async () => {
    const { text, headers } = await get(null, '/soradns/docs.sora/guide/?v=1');
    expect(text).toBe('guide');
    expect(headers['content-security-policy']).toMatch(/sandbox/);
    expect(headers['content-security-policy']).not.toMatch('allow-same-origin');
    expect((await get(null, '/soradns/docs.sora?v=1')).headers.location).toBe('docs.sora/?v=1');
    expect((await get(null, '/soradns/docs.sora/..%2f..%2fstatus')).status).toBe(400);
    expect((await get(null, '/soradns/other.sora/')).code).toBe('name_not_found');
  });

  test('has every path of its hosts, so the API is not part of its origin', async () => {
    expect((await get('docs.sora', '/v1/accounts')).text).toBe('a file');
    for (const path of ['/status', '/metrics', '/readyz', '/openapi.json', '/soradns/docs.sora/']) {
      expect([path, (await get('docs.sora', path)).status]).toEqual([path, 404]);
    }
    const headers = { connection: 'upgrade', upgrade: 'websocket' };
    expect((await get('docs.sora', '/events', { headers })).status).toBe(404);
    expect((await get('docs.sora', '/transaction', { method: 'POST' })).status).toBe(405);
    expect((await get('other.sora', '/status')).code).toBe('name_not_found');
  });

  test("cannot take a host of Torii's API", async () => {
    expect(await bob.fails('app soradns name register --name localhost')).toMatch(
      'must end in .sora',
    );
    await bob.ok(`app soradns name register --name torii.sora --manifest ${digest}`);
    expect((await get('torii.sora:8080', '/v1/accounts')).text).toMatch('"items"');
    expect(await bob.items(`app soradns name list --owner ${bob}`)).toMatchObject([
      { name: 'torii.sora' },
    ]);
    expect((await client.get('names', docs.canonicalLabel)).name).toBe('docs.sora');
  });

  test("gets its GAR's policy, which cannot lift the sandbox", async () => {
    const csp = 'sandbox allow-same-origin allow-scripts';
    await alice.ok(
      `app soradns gar set --name docs.sora --csp '${csp}' --hsts max-age=60 --ttl 5m`,
    );
    expect((await get(docs.canonicalHost)).headers).toMatchObject({
      'content-security-policy': csp,
      'strict-transport-security': 'max-age=60',
      'cache-control': 'public, max-age=300',
    });
    const { headers } = await get(null, '/soradns/docs.sora/');
    const policies = headers['content-security-policy'].split(',').map((it) => it.trim());
    expect(policies.filter((it) => it !== csp)).toEqual([
      expect.stringMatching(/^sandbox(?!.*same-origin)/),
    ]);
    expect(policies).toContain(csp);
    expect(headers['strict-transport-security']).toBeUndefined();
    expect((await get('www.example.org')).code).toBe('host_not_authorised');
    await alice.ok('app soradns gar set --name docs.sora --legal-hold');
    expect((await get('docs.sora')).status).toBe(451);
  });

  test('moves to new content with its GAR, and is gone once its pin is retired', async () => {
    const next = await pinFiles(client, { 'index.html': 'next' });
    await alice.ok(`app soradns gar set --name docs.sora --manifest ${next}`);
    expect((await get('docs.sora')).text).toBe('next');
    await client.execute([
      { kind: 'RetirePinManifest', value: { digest: next, owner: null, reason: null } },
    ]);
    await waitFor(async () => (await get('docs.sora')).status === 410, 'the site to go');
    await alice.together(
      'app soradns gar remove --name docs.sora',
      'app soradns name unbind --name docs.sora',
    );
    expect((await get('docs.sora')).code).toBe('name_not_bound');
  });
});

describe('a resolver', () => {
  const fetchLatest = () =>
    `directory fetch --record-url ${torii}/v1/soradns/directory/latest --directory-url ${torii}/soradns/directory/latest.car --output ${at('state')}`;
  const gatewaySays = async (id) =>
    (await get(null, `/v1/soradns/resolvers/${id}`)).code ?? 'trusted';
  const create = (name, id, flags = '') =>
    ok(
      `rad create --fqdn ${name}.sora --dns 127.0.0.1:53 --resolver-id ${id} --key-file ${bob.config} --output ${at(`${name}.norito`)} ${flags}`,
    );
  const endorse = (name, by) =>
    ok(`rad endorse --rad ${at(`${name}.norito`)} --key-file ${by.config}`);

  test('is refused, and refuses, while no directory has its attestation', async () => {
    expect((await get(null, '/v1/soradns/directory/latest')).status).toBe(404);
    expect(await refusal(fetchLatest())).toMatch('no resolver directory has been published');
    expect(await gatewaySays(OWN)).toBe('attestation_missing');
    await resolves('docs.sora', 'A', 'EREFUSED');
  });

  test('is trusted once enough signers have released a directory with it', async () => {
    await alice.together(
      ...[alice, bob].map(({ publicKey }) => `app soradns signer add --public-key ${publicKey}`),
      'app soradns policy set --threshold 2 --min-interval 0s',
    );
    await create('resolver-a', OWN);
    const overKey = `rad create --fqdn a.sora --dns a:53 --key-file ${bob.config} --output ${bob.config}`;
    expect(await refusal(overKey)).toMatch('is not an attestation');
    const [rad, later] = [`--rad ${at('resolver-a.norito')}`, `--rad ${at('later.norito')}`];
    expect(await refusal(`directory submit ${rad}`)).toMatch(
      '(unsigned): governance has not signed',
    );
    await create('later', BRIEF, '--valid-from 2999-01-01T00:00:00Z');
    await Promise.all([endorse('resolver-a', alice), endorse('later', bob)]);
    expect(await refusal(`rad verify ${rad}`)).toMatch('not_anchored');

    const { directory_id: id, block_height } = await ok(`directory submit ${rad} ${later}`);
    expect(await ok(`directory build ${later} ${rad}`)).toMatchObject({ directory_id: id });
    expect(await refusal(`directory publish --id ${id}`)).toMatch('1 of the 2 approvals');
    await ok(`directory approve --id ${id}`, bob);
    await ok(`directory publish --id ${id}`, bob);

    expect(await Promise.all([OWN, BRIEF, ABSENT].map(gatewaySays))).toEqual([
      'trusted',
      'attestation_not_yet_valid',
      'attestation_missing',
    ]);
    await resolves('docs.sora', 'A', '127.0.0.1');
    const stream = await fetch(`${torii}/v1/soradns/directory/events?from_height=${block_height}`);
    let events = '';
    for await (const bytes of stream.body)
      if ((events += Buffer.from(bytes)).includes('Published')) break;
    expect(Array.from(events.matchAll(/"event":"\w+\.(\w+)"/g), ([, kind]) => kind)).toEqual([
      'DraftApproved',
      'DraftApproved',
      'Published',
    ]);
  });

  test('follows the ledger, on UDP and through Torii', async () => {
    expect(await lookUp(network, 0, 'new.sora')).toBe('ENOTFOUND');
    expect(await lookUp(network, 0, 'example.org')).toBe('EREFUSED');
    await bob.ok(`app soradns name register --name new.sora --manifest ${digest}`);
    await resolves('new.sora', 'TXT', `manifest=${digest}`);
    const body = dnsPacket.encode({ questions: [{ name: docs.canonicalHost, type: 'A' }] });
    const headers = { 'content-type': 'application/dns-message' };
    const asked = [
      fetch(`${torii}/dns-query`, { method: 'POST', headers, body }),
      fetch(`${torii}/dns-query?dns=${body.toString('base64url')}`),
    ];
    for (const response of await Promise.all(asked)) {
      const { answers } = dnsPacket.decode(Buffer.from(await response.arrayBuffer()));
      expect(answers).toMatchObject([{ data: '127.0.0.1' }]);
    }
    expect((await get(null, '/dns-query?dns=AAAA')).status).toBe(400);
    await bob.ok('app soradns name release --name new.sora');
    await resolves('new.sora', 'A', 'ENOTFOUND');
  });

  test('is verified from a fetched directory, and a damaged archive leaves nothing behind', async () => {
    const car = Buffer.from(
      await (await fetch(`${torii}/soradns/directory/latest.car`)).arrayBuffer(),
    );
    writeFileSync(at('bad.car'), car.fill(0, 300, 310));
    const damaged = `directory fetch --directory-file ${at('bad.car')} --output ${at('state')}`;
    expect(await refusal(damaged)).toMatch('the archive is refused');
    const { publicKey: unknown } = nativeCrypto.signer(generatePrivateKey('ed25519'));
    const keys = [alice.publicKey, alice.publicKey, bob.publicKey, unknown];
    const trusting = `${fetchLatest()} ${keys.map((key) => `--signer ${key}`).join(' ')}`;
    expect(await refusal(`${trusting} --threshold 3`)).toMatch('has 2 of the 3 approvals');
    expect(existsSync(at('state'))).toBe(false);

    await ok(trusting);
    const verify = (file) => `rad verify --rad ${at(file)} --bundle ${at('state')}`;
    expect(await ok(`rad verify --rad ${at('state/rad/resolver-a.norito')}`)).toMatchObject({
      anchored: true,
    });
    await create('stray', ABSENT).then(() => endorse('stray', alice));
    expect(await refusal(verify('stray.norito'))).toMatch('(not_anchored)');
    await create('old', ABSENT, '--valid-from 2020-01-01T00:00:00Z').then(() =>
      endorse('old', alice),
    );
    expect(await refusal(`rad verify --skip-anchor --rad ${at('old.norito')}`)).toMatch(
      '(expired)',
    );
    const record = readFileSync(at('state/record.json'), 'utf8');
    writeFileSync(at('state/record.json'), record.replace('"rad_count": 2', '"rad_count": 3'));
    expect(await refusal(verify('resolver-a.norito'))).toMatch('not signed by its builder');
    await ok(fetchLatest());
  });

  test('is refused everywhere as soon as it is revoked, or its endorser is removed', async () => {
    await alice.ok(`app soradns resolver revoke --id ${OWN}`);
    expect(await gatewaySays(OWN)).toBe('attestation_revoked');
    await resolves('docs.sora', 'A', 'EREFUSED');
    const live = `rad verify --rad ${at('state/rad/resolver-a.norito')} --record-url ${torii}/v1/soradns/directory/latest`;
    expect(await refusal(live)).toMatch('(revoked)');
    await alice.ok(`app soradns resolver unrevoke --id ${OWN}`);
    await resolves('docs.sora', 'A', '127.0.0.1');
    await alice.ok(`app soradns signer remove --public-key ${alice.publicKey}`);
    expect(await gatewaySays(OWN)).toBe('attestation_unsigned');
    expect((await alice.ok('app soradns resolver list')).trusted).toEqual([]);
  });
});
