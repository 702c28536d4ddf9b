import { readSigner } from '@iroha-ts/client';
import { parsePrivateKey } from '@iroha-ts/crypto';
import { formatManifest, generateManifest, TEST_GENESIS_KEY } from '@iroha-ts/genesis';
import { READ_SIGNATURE_HEADER } from '@iroha-ts/model';
import { startNetwork, waitFor } from '@iroha-ts/testing';
import dnsPacket from 'dns-packet';
import { LONG_MS } from '../network.fixture.js';
import { lookUp, pinFiles, visit } from './sites.fixture.js';

jest.setTimeout(LONG_MS);

let network;

beforeAll(async () => {
  const manifest = generateManifest({ genesisPublicKey: TEST_GENESIS_KEY.publicKey });
  const genesis = Buffer.from(formatManifest({ ...manifest, access: 'Private' }));
  const peerSettings = () => ({ torii: { sites: { public_names: ['open.sora'] } } });
  network = await startNetwork({
    validators: 1,
    planes: ['sorafs', 'soradns'],
    genesis,
    peerSettings,
  });
  const client = network.client();
  const manifest_digest = await pinFiles(client, { 'index.html': 'inside' });
  const register = (name) => ({ kind: 'RegisterSoradnsName', value: { name, manifest_digest } });
  await client.execute(['docs.sora', 'open.sora'].map(register));
});
afterAll(() => network?.stop());

function get(host, target, account) {
  const { chain, accounts } = network.description;
  const privateKeys = account && [parsePrivateKey(accounts[account].private_key)];
  const signature = account && readSigner({ chain, privateKeys })({ method: 'GET', target });
  const headers = account ? { [READ_SIGNATURE_HEADER]: signature } : {};
  return visit(network.toriiUrl(), host, target, { headers });
}

test('a host tells nothing of a name, unless the operator has made that name public', async () => {
  const [known, unknown] = [await get('docs.sora', '/'), await get('other.sora', '/')];
  expect([known.status, known.text]).toEqual([403, unknown.text]);
  expect((await get('open.sora.gw.sora.name', '/')).text).toBe('inside');
});

test('a site is read under its path by an account that may read the ledger', async () => {
  const path = '/soradns/docs.sora/';
  expect([(await get(null, path)).status, (await get(null, path, 'bob')).status]).toEqual([
    401, 403,
  ]);
  const { text, headers } = await get(null, path, 'alice');
  expect([text, headers['cache-control']]).toEqual(['inside', 'no-store']);
});

test('the resolver answers only through Torii, to such an account', async () => {
  await waitFor(async () => (await lookUp(network, 0, 'docs.sora')) === 'EREFUSED', 'the resolver');
  const query = dnsPacket.encode({ questions: [{ name: 'docs.sora', type: 'TXT' }] });
  const path = `/dns-query?dns=${query.toString('base64url')}`;
  expect([(await get(null, path)).status, (await get(null, path, 'bob')).status]).toEqual([
    401, 403,
  ]);
  expect((await get(null, path, 'alice')).text).toMatch('manifest=');
});
