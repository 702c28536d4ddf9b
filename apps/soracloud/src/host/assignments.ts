// What the ledger asks of this host.
import { createHash } from 'node:crypto';
import { tables } from '@iroha-ts/ledger';
import {
  type Json,
  serviceEntryKey,
  type ServiceReplica,
  type SoracloudService,
} from '@iroha-ts/model';
import type { PlaneIdentity, PlaneLedger } from '@iroha-ts/planes';
import { openSecret, type SecretBinding } from '@iroha-ts/soracloud';
import { type Bindings, type Recipe, recipeOf } from './recipe.js';

export type ReplicaState = Pick<ServiceReplica, 'status' | 'detail' | 'restarts'>;

/** One replica to keep. */
export interface Assignment {
  readonly service: string;
  readonly run: number;
  readonly version: string;
  readonly isCandidate: boolean;
  /** What the ledger says of it. */
  readonly reported: ReplicaState;
  /** Text says what it is waiting for. */
  readonly recipe: Recipe | string;
}

export interface Assigned {
  /** The service of each lease. */
  readonly leases: ReadonlyMap<string, string>;
  readonly replicas: readonly Assignment[];
}

export interface HostSelf extends Pick<PlaneIdentity, 'peer' | 'genesisHash'> {
  readonly chain: string;
  readonly secretKey: Uint8Array;
}

export function secretBinding(
  { chain }: HostSelf,
  { owned_by, service_name }: SoracloudService,
  name: string,
): SecretBinding {
  return { chain, owner: owned_by, service_name, name };
}

export class Assignments {
  /** By lease and generation, so that secrets are opened once. */
  private opened = new Map<string, Bindings>();

  constructor(
    private readonly ledger: Pick<PlaneLedger, 'get' | 'find'>,
    private readonly self: HostSelf,
  ) {}

  async read(): Promise<Assigned> {
    const leases = new Map<string, string>();
    const replicas: Assignment[] = [];
    const opened = new Map<string, Bindings>();
    for await (const [, service] of this.ledger.find(
      tables.soracloudServices,
      'host',
      this.self.peer,
    )) {
      const lease = this.leaseOf(service);
      const key = `${lease}/${service.bindings_generation}`;
      const bindings = this.opened.get(key) ?? (await this.bindingsOf(service));
      if (typeof bindings !== 'string') opened.set(key, bindings);
      leases.set(lease, service.service_name);
      replicas.push(...(await this.replicasOf(service, lease, bindings)));
    }
    this.opened = opened;
    return { leases, replicas };
  }

  /** A serial comes again on another chain, and on one that was restored from a backup. */
  private leaseOf({ serial, service_name }: SoracloudService): string {
    const hash = createHash('sha256').update(`${this.self.genesisHash} ${service_name}`);
    return `${serial}-${hash.digest('hex').slice(0, 16)}`;
  }

  private async bindingsOf(service: SoracloudService): Promise<Bindings | string> {
    const { ledger, self } = this;
    const term = service.service_name;
    const configs = new Map<string, Json>();
    for await (const [, { name, value }] of ledger.find(tables.soracloudConfigs, 'service', term)) {
      configs.set(name, value);
    }
    const secrets = new Map<string, Uint8Array>();
    const identity = { host: self.peer, secretKey: self.secretKey };
    for await (const [, secret] of ledger.find(tables.soracloudSecrets, 'service', term)) {
      const { name, envelope } = secret;
      const plaintext = openSecret(envelope, secretBinding(self, service, name), identity);
      if (!plaintext) return `it has no key that opens the secret ${name}`;
      secrets.set(name, plaintext);
    }
    return { configs, secrets };
  }

  private async replicasOf(
    { service_name, active, candidate }: SoracloudService,
    lease: string,
    bindings: Bindings | string,
  ): Promise<Assignment[]> {
    const replicas: Assignment[] = [];
    for (const run of [active, candidate]) {
      const reported = run?.replicas.find(({ host }) => host === this.self.peer);
      if (!run || !reported) continue;
      const key = serviceEntryKey(service_name, run.version);
      const revision = await this.ledger.get(tables.soracloudRevisions, key);
      // The service has changed since it was read, and will be read again.
      if (!revision) continue;
      replicas.push({
        service: service_name,
        run: run.id,
        version: run.version,
        isCandidate: run === candidate,
        reported,
        recipe: typeof bindings === 'string' ? bindings : recipeOf(revision, lease, bindings),
      });
    }
    return replicas;
  }
}
