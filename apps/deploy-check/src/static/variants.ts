import type { Layer } from '../helm.js';

export interface Variant {
  readonly name: string;
  readonly layers: readonly Layer[];
  /** How many of its validators the budget must let go, or undefined if it has no budget. */
  readonly tolerates: number | undefined;
  /** How many of its peers must host services. By default none may. */
  readonly hosts?: number;
}

const OTHER_KEY = `ea0130${'A1'.repeat(48)}`;

export const JOINING = {
  chain: 'theirs',
  network: { trustedPeers: [`${OTHER_KEY}@peer.example.org:1337`] },
};

export const OUR_ADDRESSES = {
  sumeragi: { publicAddress: 'ours.example.org:1337' },
  sorafs: { publicAddress: 'files.example.org:1338' },
  da: { publicAddress: 'blobs.example.org:1338' },
};

const EVERY_OPTION = {
  chain: 'a "quoted" chain: #1',
  validators: 7,
  observers: 1,
  fullnameOverride: 'a-name-of-thirty-characters-30',
  bindAddress: '[::]',
  image: { repository: 'registry.example.org/iroha-ts', tag: '1.0', pullSecrets: ['registry'] },
  genesis: { manifest: '{"chain": "{{ not a template }}"}' },
  network: { allowedObservers: [OTHER_KEY] },
  settings: { queue: { capacity: 4_000_000 }, torii: { trusted_proxies: ['192.0.2.0/24'] } },
  torii: {
    settingsSecret: 'faucet',
    service: { type: 'LoadBalancer', annotations: { 'example.org/internal': 'true' } },
    ingress: { enabled: true, className: 'nginx', host: '{peer}.example.org', tlsSecret: 'web' },
  },
  daGovernance: { existingSecret: 'governance' },
  sites: {
    suffixes: ['gw.example.org'],
    addresses: ['192.0.2.1', '2001:db8::1'],
    ingress: { enabled: true, className: 'nginx', hosts: ['*.sora'], tlsSecret: 'sites' },
  },
  sorafs: { s3: { url: 'https://s3.example.org/bucket', credentialsSecret: 's3' } },
  da: { mountInMaintenance: true, key: { existingSecret: '{peer}-own-da-key' } },
  soradns: { autoscaling: { enabled: true }, service: { type: 'LoadBalancer' } },
  soracloud: {
    autoscaling: { enabled: true },
    hosting: { enabled: true, runtimeClassName: 'kata', storageClassName: 'fast' },
  },
  postgres: { tlsSecret: '{peer}-postgres-tls', storage: { className: 'fast' } },
  nats: { tlsSecret: '{peer}-nats-tls' },
  backup: { claim: '{peer}-backups' },
  scheduling: {
    nodeSelector: { pool: 'ledger' },
    tolerations: [{ key: 'ledger', operator: 'Exists' }],
    priorityClassName: 'high',
  },
  monitoring: {
    enabled: true,
    labels: { release: 'prometheus' },
    alerts: { disabled: ['IrohaDiskFilling'], runbookUrl: 'https://example.org/runbooks' },
  },
  podAnnotations: { 'example.org/team': 'ledger' },
  networkPolicy: {
    toriiFrom: [{ namespaceSelector: { matchLabels: { role: 'ingress' } } }],
    dnsFrom: [{ ipBlock: { cidr: '192.0.2.0/24' } }],
    p2pFrom: [{ ipBlock: { cidr: '192.0.2.0/24' } }],
  },
  peers: {
    peer1: {
      key: { existingSecret: 'own-key' },
      credentials: { existingSecret: 'own-credentials' },
      postgres: { externalSecret: 'own-postgres' },
      nats: { externalSecret: 'own-nats' },
    },
    peer2: {
      sorafs: { enabled: false },
      soracloud: { hosting: { enabled: false } },
      settings: { da: { storage: { max_bytes: 1e12 } } },
    },
    peer3: {
      soracloud: {
        hosting: { existingNamespace: '{peer}-apps', image: 'registry.example.org/python:1' },
        expose: { enabled: true },
        publicAddress: 'apps.example.org:1338',
      },
      settings: { soracloud: { hosting: { cpu_millis: 16_000 } } },
    },
    observer0: { maintenance: true },
  },
};

/** The defaults, every profile with the values that it asks for, and every other option. */
export const VARIANTS: readonly Variant[] = [
  { name: 'defaults', layers: [], tolerates: 1 },
  { name: 'development', layers: ['development'], tolerates: undefined },
  { name: 'production', layers: ['production'], tolerates: 1 },
  {
    name: 'join',
    layers: ['join', JOINING, OUR_ADDRESSES],
    tolerates: 1,
  },
  { name: 'observer', layers: ['observer', JOINING], tolerates: undefined },
  { name: 'three validators', layers: [{ validators: 3 }], tolerates: 0 },
  {
    name: 'one in maintenance',
    layers: [{ peers: { peer2: { maintenance: true } } }],
    tolerates: 0,
  },
  { name: 'every option', layers: ['production', EVERY_OPTION], tolerates: 2, hosts: 6 },
];
