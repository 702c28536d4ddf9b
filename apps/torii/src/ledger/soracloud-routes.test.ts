// On a private chain, where a reader's rights matter as well as the answers.
import { decodeUtf8, encodeUtf8 } from '@iroha-ts/codec';
import { formatPrivateKey, generatePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { advertOf, appAt, contentOf, hostIdentity, nameOfApp } from '@iroha-ts/ledger/fixtures';
import * as model from '@iroha-ts/model';
import { bindRevision, openSecret } from '@iroha-ts/soracloud';
import { hosted } from '@iroha-ts/soracloud/fixtures';
import { startBackends } from '@iroha-ts/testing';
import { ALICE, BOB, VALIDATOR } from '@iroha-ts/testing/services';
import { refusal, ToriiPeer } from '../peer.fixture.js';

const peer = VALIDATOR.publicKey;
const serviceKey = generatePrivateKey('ed25519');
const key = nativeCrypto.signer(serviceKey).publicKey;
const AS_HOST = { authority: key, signer: { privateKey: formatPrivateKey(serviceKey) } };
const AS_BOB = { authority: BOB.id, signer: BOB };

let backends;
let at;
let cloud;
let deployment;

const changeOfBob = (change, kind) => change({ kind }, BOB.id, cloud.transport.context);

function opened({ name, envelope }) {
  const { chain } = at.chain.ledger.context.constants;
  const binding = { chain, owner: BOB.id, service_name: 'live', name };
  return decodeUtf8(openSecret(envelope, binding, { ...hostIdentity(0), host: peer }));
}

beforeAll(async () => {
  backends = await startBackends();
  at = await (await ToriiPeer.create(backends, { access: 'Private' })).begin();
  cloud = at.client(BOB).soracloud;
  const service = {
    peer,
    plane: 'soracloud',
    key,
    address: null,
    gateway_url: null,
    issued_at_ms: Date.now(),
  };
  const signature = VALIDATOR.sign(
    model.serviceKeyMessage(at.chain.ledger.context.genesis_hash, service),
  );
  await at.apply([{ kind: 'RegisterServiceKey', value: { service, signature } }], AS_HOST);
  await at.apply([advertOf(0)], AS_HOST);
  const rights = ['CanDeploySoracloud', 'CanRegisterSorafsPin', 'CanRegisterDomain'];
  await at.apply(rights.map((kind) => changeOfBob(model.grantPermission, kind)));
  await at.apply([nameOfApp('alice.sora'), appAt('alice.sora', { app_name: 'alices' })]);

  const bundle = await contentOf(1, {}, 100);
  deployment = await cloud.deployInstruction({
    app_name: 'shop',
    owner: BOB.id,
    revision: bindRevision(hosted(), { bundle_hash: bundle.digest }),
    configs: new Map([['a/b', '"visible"']]),
    secrets: new Map([['api/key', encodeUtf8('hunter2')]]),
  });
  await at.apply([bundle.register, nameOfApp(), appAt(), deployment], AS_BOB);
});
afterAll(async () => {
  await at.peer.stop();
  await backends.stop();
});

test('a client waits for a rollout, and the status then shows the version', async () => {
  await expect(cloud.waitForRollout('live', { timeoutMs: 1 })).rejects.toThrow(/has not ended/);
  const ended = cloud.waitForRollout('live');
  const run = (await cloud.service('live')).candidate.id;
  await at.apply(
    [model.reportSoracloudReplica({ service_name: 'live', run, status: 'Healthy' })],
    AS_HOST,
  );
  expect((await ended).rollout.status).toBe('Succeeded');
  expect((await cloud.status()).control_plane).toMatchObject({
    ...{ app_count: 1, service_count: 1, host_count: 1 },
    services: [{ service_name: 'live', current_version: '1', replicas: 1, healthy_replicas: 1 }],
  });
  expect((await cloud.routes('Shop.sora')).routes).toMatchObject([{ prefix: '/api' }]);
  expect(await cloud.servicesOf('shop')).toEqual([await cloud.service('live')]);
  expect(await cloud.revisions('live')).toMatchObject([deployment.value.revision]);
});

test('a client seals secrets that the ledger takes and the host opens', async () => {
  const later = await cloud.secretInstruction('live', 'other', encodeUtf8('later'));
  await at.apply([later], AS_BOB);
  expect([deployment.value.secrets[0], later.value].map(opened)).toEqual(['hunter2', 'later']);
});

test('statuses have sizes and no values, and say which hosts lack a key', async () => {
  const [config] = await cloud.configs('live');
  expect(config).toMatchObject({ name: 'a/b', value_bytes: 9 });
  expect(JSON.stringify(config)).not.toMatch('visible');
  const secret = () => at.client(BOB).get('soracloud_secrets', 'live/api/key');
  expect(await secret()).toMatchObject({ value_bytes: 7, hosts: [peer], awaiting_hosts: [] });
  await at.apply([advertOf(0, {}, 1)], AS_HOST);
  expect(await secret()).toMatchObject({ hosts: [], awaiting_hosts: [peer] });
});

test('a member sees its own, and the hosts only while it may deploy', async () => {
  expect(await at.get('/v1/soracloud/status')).toMatchObject(refusal(401, 'signature_required'));
  await expect(cloud.app('alices')).rejects.toMatchObject({ code: 'read_denied' });
  const everything = at.client(ALICE).soracloud;
  expect((await everything.status()).control_plane.app_count).toBe(2);
  expect(await everything.service('none')).toBeUndefined();
  await at.apply([changeOfBob(model.revokePermission, 'CanDeploySoracloud')]);
  expect(await cloud.hosts()).toEqual([]);
  await expect(cloud.recipients('live')).rejects.toMatchObject({ code: 'read_denied' });
});
