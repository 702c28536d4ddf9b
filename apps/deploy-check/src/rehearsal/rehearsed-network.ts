import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { Client } from '@iroha-ts/client';
import { formatPrivateKey, generatePrivateKey, parsePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { type PortReservation, reservePorts } from '@iroha-ts/localnet';
import {
  accountIdOf,
  assetIdOf,
  deriveAssetDefinitionId,
  type Instruction,
  parseAssetAlias,
  parseNumeric,
  registerAccount,
  transferAsset,
} from '@iroha-ts/model';
import { type Backends, startBackends } from '@iroha-ts/testing';
import { Bucket } from '../cluster/bucket.js';
import { selfSigned } from '../cluster/certificate.js';
import { Cluster } from '../cluster/cluster.js';
import type { Pod } from '../cluster/pod.js';
import { Release } from '../cluster/release.js';
import { type Helm, type Layer, NAMESPACE, RELEASE, type Values } from '../helm.js';
import { prepareImages } from '../image.js';
import { COMPONENT, INSTANCE, PEER } from '../manifest.js';
import { planeValues } from './plane-values.js';

const PORT_NAMES = [
  'torii',
  'p2p',
  'plane',
  'canary',
  'dns',
  'grpc',
  'admin',
  'postgres',
  'nats',
  'natsMonitor',
];

/** The defaults, and on each peer one option: TLS, a reader, backups and given credentials, external stores. */
const VALUES: Values = {
  peers: {
    peer0: { postgres: { tlsSecret: 'postgres-tls' }, nats: { tlsSecret: 'nats-tls' } },
    peer1: { reader: { replicas: 1 } },
    peer2: { backup: { claim: 'backups' }, credentials: { existingSecret: 'own-credentials' } },
    peer3: { postgres: { externalSecret: 'own-postgres' }, nats: { externalSecret: 'own-nats' } },
  },
};

/** As editors save them: with a byte-order mark, a line's end, spaces, or as UTF-16. */
function savedCredentials(): Record<string, string> {
  const password = (): string => randomBytes(24).toString('base64');
  return {
    internal_token: `${password()}\n`,
    operator_token: password(),
    receipt_key: formatPrivateKey(generatePrivateKey('ed25519')),
    postgres_password: Buffer.from(`\uFEFF${password()}\r\n`, 'utf16le').toString('latin1'),
    nats_password: Buffer.from(`\uFEFF ${password()}\r\n`).toString('latin1'),
  };
}

/** The chart, installed in a `Cluster`. */
export class RehearsedNetwork {
  readonly release: Release;
  readonly layers: Layer[];
  /** The ports that are free here, which any release needs. */
  readonly portValues: Values;
  /** Genesis gives this asset to the administrator, whose payments go to `payee`. */
  readonly coin = deriveAssetDefinitionId(parseAssetAlias('coin#main.universal'));
  readonly payee = accountIdOf(nativeCrypto.signer(generatePrivateKey('ed25519')).publicKey);

  private constructor(
    readonly helm: Helm,
    readonly folder: string,
    readonly cluster: Cluster,
    private readonly external: Backends,
    private readonly bucket: Bucket,
    private readonly ports: PortReservation,
  ) {
    this.release = new Release(cluster);
    const numbers = PORT_NAMES.map((name, index) => [name, ports.first + index] as const);
    this.portValues = { ports: Object.fromEntries(numbers) };
    this.layers = [VALUES, planeValues(bucket.url), this.portValues];
  }

  static async prepare(helm: Helm, folder: string): Promise<RehearsedNetwork> {
    const images = await prepareImages(folder);
    const ports = await reservePorts(PORT_NAMES.length);
    const external = await startBackends();
    const bucket = await Bucket.start(folder);
    const cluster = await Cluster.start(folder, images);
    return new RehearsedNetwork(helm, folder, cluster, external, bucket, ports);
  }

  async install(): Promise<string> {
    const { objects, pods } = this.cluster;
    for (const store of ['postgres', 'nats']) {
      const host = `${RELEASE}-peer0-${store}.${NAMESPACE}.svc`;
      objects.putSecret(`${store}-tls`, await selfSigned(host));
    }
    objects.putSecret('own-postgres', { url: this.external.postgresUrl });
    objects.putSecret('own-credentials', savedCredentials());
    objects.putSecret('own-nats', { ...this.external.nats });
    objects.putSecret('own-s3', Bucket.CREDENTIALS);
    await this.upgrade({});
    await this.client('peer0').execute([registerAccount(this.payee)]);
    return `${pods.size} pods are ready`;
  }

  /** As `helm upgrade --reuse-values`. What it gives resolves to the log of the upgrade Job. */
  async apply(values: Values): Promise<{ jobs: Promise<string> }> {
    this.layers.push(values);
    return this.release.apply(await this.helm.render(this.layers));
  }

  /** The same with `--wait --wait-for-jobs`. */
  async upgrade(values: Values): Promise<string> {
    const log = await (await this.apply(values)).jobs;
    await this.cluster.settled();
    return log;
  }

  /** The chart refuses values for a peer that is gone. */
  dropValuesOf(peer: string): void {
    for (const [index, layer] of this.layers.entries()) {
      if (typeof layer === 'string') continue;
      const others = Object.entries(layer.peers ?? {}).filter(([name]) => name !== peer);
      this.layers[index] = { ...layer, peers: Object.fromEntries(others) };
    }
  }

  /** The pods that run now, of one peer and one component if they are named. */
  pods(peer?: string, component?: string, release = RELEASE): Pod[] {
    return [...this.cluster.pods.values()].filter(
      ({ plan: { labels } }) =>
        labels[INSTANCE] === release &&
        labels[PEER] === (peer ?? labels[PEER]) &&
        labels[COMPONENT] === (component ?? labels[COMPONENT]),
    );
  }

  /** One such pod, a ready one if there is any. */
  pod(peer: string, component: string, release = RELEASE): Pod {
    const pods = this.pods(peer, component, release);
    const pod = pods.find(({ isReady }) => isReady) ?? pods[0];
    assert(pod, `${peer} has no ${component}`);
    return pod;
  }

  /** The administrator's client, for a peer or for one of its Torii pods. */
  client(target: string | Pod): Client {
    const torii = typeof target === 'string' ? this.pod(target, 'torii') : target;
    const key = this.cluster.objects.secretText(`${RELEASE}-admin`, 'private_key');
    return new Client({
      toriiUrl: torii.url('torii'),
      chain: `${NAMESPACE}-${RELEASE}`,
      privateKey: parsePrivateKey(key),
      crypto: nativeCrypto,
      statusTimeoutMs: 120_000,
    });
  }

  /** A transfer of one coin from the administrator to the payee. */
  payment(client: Client): Instruction {
    return transferAsset(assetIdOf(this.coin, client.account), parseNumeric('1'), this.payee);
  }

  /** Resolves once such a transfer is applied there. */
  async pay(target: string | Pod): Promise<void> {
    const client = this.client(target);
    await client.execute([this.payment(client)]);
  }

  /** The value of a series on a pod's admin port. */
  async metric(pod: Pod, series: string): Promise<number> {
    const lines = (await (await fetch(`${pod.url('admin')}/metrics`)).text()).split('\n');
    return Number(lines.find((line) => line.startsWith(`${series} `))?.slice(series.length));
  }

  async stop(): Promise<void> {
    await Promise.all([this.cluster.stop(), this.external.stop(), this.bucket.stop()]);
    this.ports.release();
  }
}
