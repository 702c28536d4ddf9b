import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { reservePorts } from '@iroha-ts/localnet';
import { waitFor, workspaceRoot } from '@iroha-ts/testing';
import { parse } from 'yaml';
import { Cluster } from './cluster/cluster.js';
import type { Pod } from './cluster/pod.js';
import { prepareImages } from './image.js';
import type { Manifest } from './manifest.js';
import { checkComposeScrape } from './monitoring/compose-scrape.js';
import { PAGE, publishArguments, SITE } from './rehearsal/site.js';
import { PATIENCE } from './rehearsal/voting.js';
import { run } from './run.js';

interface ComposeService {
  readonly image: string;
  readonly entrypoint?: string[];
  readonly command?: string[];
  readonly environment?: Record<string, string>;
  readonly volumes?: string[];
  readonly healthcheck?: { readonly test: string[] };
}

const DEPLOY = join(workspaceRoot, 'deploy');
const PORTS = /\b(8080|133[789]|5353|5432|4222|9[01]0[1-7])\b/g;

/** Runs the Compose file's peers and stores as pods, on ports that are free here. */
export async function rehearseCompose(parent: string): Promise<string> {
  const folder = join(parent, 'compose');
  mkdirSync(folder);
  const ports = await reservePorts(21);
  const known: string[] = [];
  const read = (file: string): string =>
    readFileSync(join(DEPLOY, file), 'utf8').replace(PORTS, (port) => {
      if (!known.includes(port)) known.push(port);
      return String(ports.first + known.indexOf(port));
    });
  const { services, volumes } = parse(read('compose.yaml'), { merge: true }) as {
    services: Record<string, ComposeService>;
    volumes: object;
  };
  for (const volume of Object.values(services).flatMap((service) => service.volumes ?? [])) {
    const [source = ''] = volume.split(':');
    assert(source in volumes || existsSync(join(DEPLOY, source)), `there is no volume ${source}`);
  }

  const cluster = await Cluster.start(folder, await prepareImages(parent));
  try {
    const manifests = Object.entries(services)
      .filter(([name]) => /^(provision|peer\d)/.test(name))
      .flatMap(([name, service]) => manifestsOf(name, service, read));
    const isJob = ({ kind, metadata }: Manifest): boolean =>
      kind === 'StatefulSet' && metadata.name === 'provision';
    cluster.apply(manifests.filter(({ kind }) => kind === 'ConfigMap'));
    for (const job of manifests.filter(isJob)) await cluster.runToEnd(job);
    // In place of the group that Compose adds to the stores' accounts.
    await run('chmod', ['-R', 'o+rX', join(folder, 'claims/keys')]);
    cluster.apply(manifests.filter((manifest) => !isJob(manifest)));
    await cluster.settled();
    const ping = 'iroha --config /keys/admin/client.toml ledger transaction ping --msg hello';
    assert.match((await cluster.pods.get('peer0-0')?.exec(ping.split(' '))) ?? '', /"Applied"/);
    const peers = [...cluster.pods.values()].filter(({ name }) => /^peer\d-0$/.test(name));
    await publishAndRead(folder, peers, String(ports.first + known.indexOf('8080')));
    const addresses = new Map(peers.map(({ name, ip }) => [name.replace(/-0$/, ''), ip]));
    await checkComposeScrape(folder, read('prometheus/prometheus.yaml'), addresses);
    return `${cluster.pods.size} services are healthy and scraped, a transaction is applied and a site is served`;
  } finally {
    await cluster.stop();
    ports.release();
  }
}

/** The site needs a replica on every peer, so their planes must reach one another. */
async function publishAndRead(folder: string, peers: readonly Pod[], port: string): Promise<void> {
  const publish = publishArguments(folder, peers.length);
  await peers[0]?.exec(['iroha', '--config', '/keys/admin/client.toml', ...publish]);
  for (const { name, ip } of peers) {
    const isServed = async (): Promise<boolean> =>
      (await (await fetch(`http://${ip}:${port}/soradns/${SITE}/`)).text()) === PAGE;
    await waitFor(isServed, `the site on ${name}`, PATIENCE);
  }
}

function manifestsOf(
  name: string,
  { image, entrypoint, command, environment = {}, volumes = [], healthcheck }: ComposeService,
  read: (file: string) => string,
): Manifest[] {
  const labels = { service: name };
  const mounts = volumes.map((volume, index) => {
    const [source = '', target = ''] = volume.split(':');
    const isFile = source.startsWith('.');
    return { name: `${name}-${index}`, source, target, isFile };
  });
  const container = {
    image,
    command: entrypoint,
    args: command,
    env: Object.entries(environment).map(([key, value]) => ({ name: key, value })),
    volumeMounts: mounts.map(({ name, target, isFile }) => ({
      name,
      mountPath: isFile ? dirname(target) : target,
    })),
    readinessProbe: healthcheck && { exec: { command: healthcheck.test.slice(1) } },
  };
  const podVolumes = mounts.map(({ name, source, isFile }) =>
    isFile ? { name, configMap: { name } } : { name, persistentVolumeClaim: { claimName: source } },
  );
  const template = { metadata: { labels }, spec: { containers: [container], volumes: podVolumes } };
  const object = (kind: string, objectName: string, rest: object): Manifest => ({
    apiVersion: 'v1',
    kind,
    metadata: { name: objectName },
    ...rest,
  });
  return [
    object('StatefulSet', name, { spec: { template } }),
    object('Service', name, { spec: { selector: labels, publishNotReadyAddresses: true } }),
    ...mounts
      .filter(({ isFile }) => isFile)
      .map((each) =>
        object('ConfigMap', each.name, { data: { [basename(each.target)]: read(each.source) } }),
      ),
  ];
}
