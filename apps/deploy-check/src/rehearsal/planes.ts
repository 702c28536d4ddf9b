import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { Resolver } from 'node:dns/promises';
import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import type { DaIngestReply } from '@iroha-ts/model';
import { waitFor } from '@iroha-ts/testing';
import type { Pod } from '../cluster/pod.js';
import { RELEASE } from '../helm.js';
import { ofKind, selects } from '../manifest.js';
import { PLANE_PEERS, SITE_ADDRESS, SITE_SUFFIX } from './plane-values.js';
import type { RehearsedNetwork } from './rehearsed-network.js';
import { PAGE, publishArguments, SITE } from './site.js';
import { PATIENCE } from './voting.js';

const HOST = `${SITE}.${SITE_SUFFIX}`;
const BLOB = randomBytes(100_000);
/** A query for the address of docs.sora. */
const DNS_QUERY = Buffer.from('00010000000100000000000004646f637304736f72610000010001', 'hex');

interface Stored {
  /** The digest of the site's manifest, and the blob's ticket. */
  readonly site: string;
  readonly ticket: string;
}

const stored = new WeakMap<RehearsedNetwork, Promise<Stored>>();

/** Publishes the site and ingests the blob, unless a step before has. */
export function fillPlanes(network: RehearsedNetwork): Promise<Stored> {
  const known = stored.get(network) ?? store(network);
  stored.set(network, known);
  return known;
}

async function store(network: RehearsedNetwork): Promise<Stored> {
  const torii = network.pod(PLANE_PEERS[0], 'torii');
  const config = network.cluster.objects.secretText(`${RELEASE}-admin`, 'client.toml');
  const publish = publishArguments(network.folder, PLANE_PEERS.length);
  const [{ receipt }, report] = await Promise.all([
    ingest(network, BLOB),
    // That file names the first peer, which has no planes here.
    torii.exec(['iroha', '--config', '-', ...publish], config.replace('-peer0-', '-peer1-')),
  ]);
  const [, site] = /as manifest (\w+)/.exec(report) ?? [];
  assert(site, report);
  return { site, ticket: receipt.storage_ticket };
}

/** A peer without the governance key would refuse this blob's metadata. */
function ingest(network: RehearsedNetwork, payload: Uint8Array): Promise<DaIngestReply> {
  const encryption = { kind: 'None' } as const;
  const value = Buffer.from('sealed');
  const metadata = [{ key: 'note', value, visibility: 'GovernanceOnly', encryption } as const];
  return network.client(PLANE_PEERS[0]).submitBlob(payload, { metadata });
}

/** The Toriis behind the Ingress rule that takes the site's host. */
function gatewaysOf(network: RehearsedNetwork): Pod[] {
  const rule = ofKind(network.release.manifests, 'Ingress')
    .flatMap(({ spec }) => spec?.rules ?? [])
    .find(({ host }) => host === HOST.replace(/^[^.]+/, '*'));
  const name = rule?.http?.paths[0]?.backend.service?.name ?? '';
  const matchLabels = network.cluster.objects.find('Service', name)?.spec?.selector;
  assert(matchLabels, `no Ingress leads ${HOST} to a Service`);
  return network.pods().filter(({ plan }) => selects({ matchLabels }, plan.labels));
}

async function requirePage(torii: Pod): Promise<true> {
  const request = get(torii.url('torii'), { headers: { host: HOST } });
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  assert.equal(await text(response), PAGE, torii.name);
  return true;
}

const requireAddress = (reply: Buffer): void =>
  assert(reply.includes(Buffer.from(SITE_ADDRESS.split('.').map(Number))), reply.toString('hex'));

/** Asks on UDP, on TCP, and over HTTP through Torii. */
async function requireAnswers(network: RehearsedNetwork): Promise<true> {
  const pod = network.pod(PLANE_PEERS[0], 'soradns');
  const resolver = new Resolver();
  resolver.setServers([`${pod.ip}:${pod.port('dns-udp')}`]);
  assert.deepEqual(await resolver.resolve4(HOST), [SITE_ADDRESS]);

  const socket = connect(pod.port('dns'), pod.ip);
  socket.write(Buffer.concat([Buffer.of(0, DNS_QUERY.length), DNS_QUERY]));
  const signal = AbortSignal.timeout(10_000);
  const [reply] = (await once(socket, 'data', { signal }).finally(() => socket.destroy())) as [
    Buffer,
  ];
  requireAddress(reply);

  const torii = network.pod(PLANE_PEERS[0], 'torii').url('torii');
  const response = await fetch(`${torii}/dns-query?dns=${DNS_QUERY.toString('base64url')}`);
  requireAddress(Buffer.from(await response.arrayBuffer()));
  return true;
}

/** Reads the site and the blob through both peers, and resolves the name. */
async function readPlanes(network: RehearsedNetwork): Promise<void> {
  const { ticket } = await fillPlanes(network);
  for (const torii of gatewaysOf(network)) {
    await waitFor(() => requirePage(torii), `the site on ${torii.name}`, PATIENCE);
  }
  await waitFor(() => requireAnswers(network), 'the name to resolve', PATIENCE);
  for (const peer of PLANE_PEERS) {
    const read = (): Promise<Uint8Array> => network.client(peer).da.payload(ticket);
    assert(BLOB.equals(await waitFor(read, `the blob on ${peer}`, PATIENCE)));
  }
}

/** One round of work for every plane. */
export async function loadPlanes(network: RehearsedNetwork): Promise<void> {
  await readPlanes(network);
  await ingest(network, randomBytes(1000));
}

/** It runs again after the restore, the upgrade and the new key, to show that nothing was lost. */
export async function usePlanes(network: RehearsedNetwork): Promise<string> {
  await readPlanes(network);
  for (const peer of PLANE_PEERS) {
    for (const plane of ['sorafs', 'da']) {
      const holds = async (): Promise<boolean> =>
        (await network.metric(network.pod(peer, plane), 'plane_stored_blobs')) > 1;
      await waitFor(holds, `the ${plane} of ${peer} to hold its share`, PATIENCE);
    }
  }
  return 'two peers hold and serve a site and a blob, from volumes and S3, and the name resolves';
}
