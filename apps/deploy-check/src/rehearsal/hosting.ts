import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { reservePorts } from '@iroha-ts/localnet';
import { normalizeSoradnsName, type RevisionSpec, setSoracloudApp } from '@iroha-ts/model';
import { bindRevision, readContainerManifest, readServiceManifest } from '@iroha-ts/soracloud';
import { waitFor } from '@iroha-ts/testing';
import { checkSchemas } from '../static/kubernetes-types.js';
import { PLANE_PEERS } from './plane-values.js';
import { fillPlanes } from './planes.js';
import type { RehearsedNetwork } from './rehearsed-network.js';
import { SITE } from './site.js';
import { PATIENCE } from './voting.js';

const APP = 'docs';
const SERVICE = 'docs_live';
const SECRET = randomUUID();

const deployed = new WeakSet<RehearsedNetwork>();

function revisionOf(bundle: string, port: number): RevisionSpec {
  const container = {
    runtime: 'Inrou',
    entrypoint: 'server.cjs',
    env: { HOST: '0.0.0.0' },
    required_secret_names: ['token'],
  };
  const root = { kind: 'PersistentRootLeaseVolume', mount_path: '/', max_total_bytes: 2 ** 30 };
  const service = {
    service_name: SERVICE,
    service_version: '1',
    execution_plane: 'HttpService',
    route: { host: SITE, path_prefix: '/api', service_port: port },
    lease_volumes: [{ volume_name: 'root', ...root }],
  };
  const manifests = {
    container: readContainerManifest(JSON.stringify(container)),
    service: readServiceManifest(JSON.stringify(service)),
  };
  return bindRevision(manifests, { bundle_hash: bundle });
}

/** Deploys the published site as a hosted service, unless a step before has. */
async function deploy(network: RehearsedNetwork): Promise<void> {
  if (deployed.has(network)) return;
  deployed.add(network);
  const { site } = await fillPlanes(network);
  const client = network.client(PLANE_PEERS[0]);
  await waitFor(async () => (await client.soracloud.hosts()).length > 0, 'a host', PATIENCE);
  const host = normalizeSoradnsName(SITE);
  await client.execute([setSoracloudApp({ app_name: APP, app_version: '1', host, site })]);
  const revision = revisionOf(site, (await reservePorts(1)).first);
  const secrets = new Map([['token', Buffer.from(SECRET)]]);
  const deployment = { app_name: APP, owner: client.account, revision, secrets };
  await client.execute([await client.soracloud.deployInstruction(deployment)]);
}

/** Asks through the host's peer and through the other. Gives how often the service has started. */
export async function callService(network: RehearsedNetwork): Promise<number> {
  await deploy(network);
  let starts = 0;
  for (const peer of PLANE_PEERS) {
    const call = async (): Promise<number> => {
      const response = await fetch(
        `${network.pod(peer, 'torii').url('torii')}/soradns/${SITE}/api`,
      );
      const text = await response.text();
      const answer = JSON.parse(text) as { starts: number; secret: string };
      assert.equal(answer.secret, SECRET, text);
      return answer.starts;
    };
    starts = await waitFor(call, `the hosted service on ${peer}`, PATIENCE);
  }
  return starts;
}

export async function hostService(network: RehearsedNetwork): Promise<string> {
  const starts = await callService(network);
  const { history, hosted } = network.cluster;
  await history.findLast(({ plan }) => plan.container.name === 'replica')?.kill();
  assert.equal(await callService(network), starts + 1, 'the starts that its volume has seen');
  assert(!JSON.stringify(hosted.requested).includes(SECRET), 'the API server was sent a secret');
  await checkSchemas(hosted.requested);
  return `both peers serve a hosted pod, which returns with its volume; the host's ${hosted.requested.length} objects are valid`;
}

/** After the steps that restart the host, and that give its peer a new key. */
export async function findServiceKept(network: RehearsedNetwork): Promise<string> {
  const starts = await callService(network);
  const replicas = network.cluster.history.filter(({ plan }) => plan.container.name === 'replica');
  assert.equal(starts, replicas.length, 'the starts that its volume has seen');
  return `the service has its secret, and its volume has seen all ${starts} starts`;
}
