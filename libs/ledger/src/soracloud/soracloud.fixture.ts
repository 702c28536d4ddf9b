import { encodeUtf8 } from '@iroha-ts/codec';
import * as model from '@iroha-ts/model';
import * as cloud from '@iroha-ts/soracloud';
import { deterministic, hosted } from '@iroha-ts/soracloud/fixtures';
import { alice, bob, crypto, genesis, grant, peer, registerPeer } from '../chain.fixture.js';
import { tables } from '../index.js';
import { anchorPlane, planeAuthority } from '../planes/planes.fixture.js';
import { code, ProgramChain } from '../programs/programs.fixture.js';
import { contentOf } from '../sorafs/storage.fixture.js';

export const GIB = 2 ** 30;
export const CAPACITY = {
  cpu_millis: 4000,
  memory_bytes: GIB,
  storage_bytes: 4 * GIB,
  replicas: 8,
};
export const VAULT = code('view fn read() -> int { return 1; } kotoage fn save() {}');
export const VAULT_HASH = model.codeHashOf(crypto, VAULT);
export const VAULT_ADDRESS = model.contractAddressOf(crypto, genesis, VAULT_HASH);

export const hostAuthority = (index) => planeAuthority('soracloud', index);
export const hostIdentity = (index, keyNumber = 0) => ({
  host: peer(index).key,
  secretKey: new Uint8Array(32).fill(1 + index + 16 * keyNumber),
});
export const advertOf = (index, fields = {}, keyNumber = 0) =>
  model.advertiseSoracloudHost({
    ...{ architecture: 'x86_64', isolation: 'bubblewrap', capacity: CAPACITY },
    encryption_key: cloud.hostPublicKey(hostIdentity(index, keyNumber).secretKey),
    ...fields,
  });
export const appAt = (host = 'shop.sora', fields = {}) =>
  model.setSoracloudApp({ app_name: 'shop', app_version: '1', host, ...fields });
export const nameOfApp = (name = 'shop.sora') => ({
  kind: 'RegisterSoradnsName',
  value: { name, manifest_digest: null },
});

/**
 * Peers whose hosts are played by the test. Alice manages hosting, and has the app `shop` and a
 * pinned bundle. Bob may deploy too.
 */
export class Hosting {
  static async start(peers = 3, constants = {}) {
    return new Hosting(peers, await contentOf(5, {}, 100), constants);
  }

  chain;

  constructor(
    readonly peers,
    readonly bundle,
    constants,
  ) {
    const indices = [...Array(peers).keys()];
    const rights = ['CanRegisterSorafsPin', 'CanDeploySoracloud'];
    const setUp = [
      ...indices.slice(1).map((index) => registerPeer(index)),
      ...rights.flatMap((kind) => [grant(alice, kind), grant(bob, kind)]),
      grant(alice, 'CanManageSoracloud'),
      model.deployContract(VAULT),
    ];
    this.chain = ProgramChain.start(setUp, constants);
    for (const index of indices) {
      this.must(anchorPlane(this.chain, 'soracloud', index), advertOf(index));
    }
    this.must(alice, bundle.register, nameOfApp(), appAt());
  }

  must(authority, ...instructions) {
    expect(this.chain.run(authority, ...instructions)).toBeNull();
  }

  /** `applied`, or the rejection's code and message. */
  verdict(authority, ...instructions) {
    const rejection = this.chain.run(authority, ...instructions);
    return rejection ? `${rejection.code}: ${rejection.message}` : 'applied';
  }

  all = (table) => this.chain.values(table);
  service = (name = 'live') => this.chain.ledger.get(tables.soracloudServices, name);
  host = (index) => this.chain.ledger.get(tables.soracloudHosts, peer(index).key);
  secret = (name, service = 'live') =>
    this.chain.ledger.get(tables.soracloudSecrets, `${service}/${name}`);
  indexOf = (key) => [...Array(this.peers).keys()].find((index) => peer(index).key === key);
  hostsOf = (name = 'live') => this.service(name).hosts.map(({ host }) => this.indexOf(host));
  binding = (name, service_name = 'live') => ({ chain: 'test', owner: alice, service_name, name });

  /** Such as `/api live 1`. Undefined if the name has no table. */
  routes = (host = 'shop.sora') =>
    this.chain.ledger
      .get(tables.soracloudRoutes, host)
      ?.routes.map((it) => `${it.prefix} ${it.service_name} ${it.service_version}`);

  recipients = (peers) =>
    peers.map((host) => ({ host, encryption_key: this.host(this.indexOf(host)).encryption_key }));

  hosted = (service = {}, container = {}, bundle_hash = this.bundle.digest) =>
    cloud.bindRevision(hosted(service, container), { bundle_hash });

  vault = (service = {}, container = {}) =>
    cloud.bindRevision(deterministic(service, container), {
      bundle_hash: VAULT_HASH,
      contract: VAULT_ADDRESS,
    });

  /** Seals the secrets to the hosts that it foresees, as a client does. */
  deployment(revision, { app_name = 'shop', configs = {}, secrets = {} } = {}) {
    const { service_name } = revision.service;
    const service = this.service(service_name);
    const activeKey = `${service_name}/${service?.active?.version}`;
    const active = this.chain.ledger.get(tables.soracloudRevisions, activeKey);
    const hosts = this.all(tables.soracloudHosts);
    const foreseen = () => cloud.placeService({ service_name, hosts, service, active, revision });
    return model.deploySoracloudService({
      app_name,
      revision,
      configs: Object.entries(configs).map(([name, value]) => ({ name, value })),
      secrets: Object.entries(secrets).map(([name, text]) => ({
        name,
        envelope: this.seal(name, text, foreseen(), service_name),
      })),
    });
  }

  seal = (name, text, peers, service = 'live') =>
    cloud.sealSecret(encodeUtf8(text), this.binding(name, service), this.recipients(peers));

  reportOf(status, { name = 'live', role = 'candidate', ...fields } = {}) {
    const run = this.service(name)[role].id;
    return model.reportSoracloudReplica({ service_name: name, run, status, ...fields });
  }

  report(index, status, options = {}) {
    this.must(hostAuthority(index), this.reportOf(status, options));
  }

  /** Every replica of the candidate reports that it is healthy. */
  promote(name = 'live') {
    for (const { host } of this.service(name).candidate.replicas) {
      this.report(this.indexOf(host), 'Healthy', { name });
    }
  }

  /** Deploys a hosted service, and has it promoted. */
  release(service = {}, container = {}, bindings = {}) {
    const revision = this.hosted(service, container);
    this.must(alice, this.deployment(revision, bindings));
    this.promote(revision.service.service_name);
  }

  /** Makes the block that the chain asks for next. */
  wait() {
    const creation_time_ms = this.chain.ledger.context.next_due_ms;
    this.chain.commit(this.chain.block([], { creation_time_ms }));
  }
}
