// Soracloud: a service on the real host, and the other instructions on hosts that are only played.
import { encodeUtf8 } from '@iroha-ts/codec';
import { tables } from '@iroha-ts/ledger';
import * as f from '@iroha-ts/ledger/fixtures';
import * as model from '@iroha-ts/model';
import * as cloud from '@iroha-ts/soracloud';
import { DATA_VOLUME, hosted, ROOT_VOLUME } from '@iroha-ts/soracloud/fixtures';
import {
  advertOf,
  CAPACITY,
  GIB,
  hostIdentity,
} from '../../libs/ledger/src/soracloud/soracloud.fixture.js';
import { ABSENT, anchorAbsent } from './planes-story.fixture.js';
import { alice } from './recorder.fixture.js';

const SECOND_ABSENT = 4;

/** It answers with its secret, and with what it put in its volume at its very first start. */
export const SERVER = `
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { SORACLOUD_LEASE_VOLUME_DATA_DIR: volume, SORACLOUD_SECRETS_DIR: secrets, PORT } = process.env;
if (!existsSync(volume + '/born')) writeFileSync(volume + '/born', String(Math.random()));
const text = [secrets + '/key', volume + '/born'].map((path) => readFileSync(path, 'utf8')).join(' ');
require('node:http').createServer((_, response) => response.end(text)).listen(PORT);
`;

export async function deployOnRealHost(client, site) {
  const roomy = (volume) => ({ ...volume, max_total_bytes: 2 ** 24 });
  const manifests = hosted(
    {
      route: { host: 'stored.sora', path_prefix: '/api' },
      lease_volumes: [ROOT_VOLUME, DATA_VOLUME].map(roomy),
    },
    {
      entrypoint: 'server.cjs',
      required_secret_names: ['key'],
      lifecycle: { start_grace_secs: 120 },
    },
  );
  const app = { app_name: 'stored', app_version: '1', host: 'stored.sora', site: site.digest };
  const deployment = await client.soracloud.deployInstruction({
    app_name: app.app_name,
    owner: client.account,
    revision: cloud.bindRevision(manifests, { bundle_hash: site.digest }),
    secrets: new Map([['key', encodeUtf8('a sealed word')]]),
  });
  await client.execute([model.setSoracloudApp(app), deployment]);
  const { rollout } = await client.soracloud.waitForRollout('live', { timeoutMs: 240_000 });
  expect(rollout).toMatchObject({ status: 'Succeeded' });
}

export function hostingStory(chain, site) {
  const service_name = 'played';
  const binding = { chain: chain.constants.chain, owner: alice, service_name, name: 'key' };
  const service = () => chain.ledger.get(tables.soracloudServices, service_name);
  const recipients = (...indices) =>
    indices
      .map((index) => chain.ledger.get(tables.soracloudHosts, f.peer(index).key))
      .map(({ peer, encryption_key }) => ({ host: peer, encryption_key }));
  const deploy = (fields, app_name = 'played') => {
    // More than the real host has.
    const manifests = hosted(
      { service_name, route: { host: `${app_name}.sora`, path_prefix: '/' }, ...fields },
      { resources: { memory_bytes: 8 * GIB } },
    );
    const revision = cloud.bindRevision(manifests, { bundle_hash: site.digest });
    return model.deploySoracloudService({ app_name, revision });
  };
  const advertise = (index) => {
    const authority = anchorAbsent(chain, 'soracloud', index);
    chain.must(authority, advertOf(index, { capacity: { ...CAPACITY, memory_bytes: 64 * GIB } }));
    return authority;
  };
  const app = (app_name) => [
    f.onName('Register', `${app_name}.sora`, { manifest_digest: null }),
    model.setSoracloudApp({ app_name, app_version: '1', host: `${app_name}.sora` }),
  ];

  const first = advertise(ABSENT);
  chain.must(alice, ...app('played'), deploy({}));
  const run = service().candidate.id;
  chain.must(first, model.reportSoracloudReplica({ service_name, run, status: 'Healthy' }));
  const envelope = cloud.sealSecret(encodeUtf8('another'), binding, recipients(ABSENT));
  chain.must(
    alice,
    model.setSoracloudConfig({ service_name, name: 'ui/theme', value: '"dark"' }),
    model.setSoracloudSecret({ service_name, name: 'key', envelope }),
    deploy({ service_version: '2' }),
    model.rollbackSoracloudService({ service_name, target_version: '1' }),
    ...app('brief'),
    deploy({ service_name: 'brief' }, 'brief'),
    model.removeSoracloudService({ service_name: 'brief' }),
    model.removeSoracloudApp({ app_name: 'brief' }),
    f.registerPeer(SECOND_ABSENT, { activation_at: 1_000_000 }),
  );

  const second = advertise(SECOND_ABSENT);
  chain.must(alice, deploy({ service_version: '3', replicas: 2 }));
  const { generation } = chain.ledger.get(tables.soracloudSecrets, `${service_name}/key`);
  const assigned = recipients(ABSENT, SECOND_ABSENT);
  const keys = cloud.rewrapSecret(envelope, binding, hostIdentity(ABSENT), assigned);
  chain.steps(
    [first, model.rewrapSoracloudSecret({ service_name, name: 'key', generation, keys })],
    [
      alice,
      model.rollbackSoracloudService({ service_name, target_version: '1' }),
      model.moveSoracloudService({ service_name, avoided_hosts: [f.peer(ABSENT).key] }),
      model.dropSoracloudHost({ peer: f.peer(ABSENT).key }),
    ],
    [second, model.withdrawSoracloudHost({})],
  );
}
