import {
  type AccountId,
  type CollectionName,
  type ConfigStatus,
  deploySoracloudService,
  type Instruction,
  type ItemOf,
  type Json,
  type RevisionSpec,
  type RouteTable,
  SecretRecipients,
  type SecretRecipient,
  type SecretStatus,
  serviceEntryKey,
  setSoracloudSecret,
  type SoracloudApp,
  type SoracloudHost,
  type SoracloudRevision,
  type SoracloudService,
  SoracloudStatus,
} from '@iroha-ts/model';
import { placeService, sealSecret } from '@iroha-ts/soracloud';
import { Backoff } from './backoff.js';
import type { WaitOptions } from './delivery.js';
import { ClientError, isTransient } from './errors.js';
import type { LedgerReader, ListOptions } from './ledger-reader.js';
import { segment } from './path-segment.js';
import type { ReadOptions, Transport } from './transport.js';

export interface DeployRequest {
  readonly app_name: string;
  /** The app's owner, for whom the secrets are sealed. */
  readonly owner: AccountId;
  readonly revision: RevisionSpec;
  readonly configs?: ReadonlyMap<string, Json>;
  /** Plaintexts. They leave this process only sealed. */
  readonly secrets?: ReadonlyMap<string, Uint8Array>;
}

/** The ledger ends a rollout at its deadline. This is for that block to arrive. */
const DEADLINE_MARGIN_MS = 60_000;

/** The control plane. Its writes are instructions, which are signed and sent as any other. */
export class Soracloud {
  constructor(
    private readonly transport: Transport,
    private readonly ledger: LedgerReader,
    private readonly chain: string | undefined,
  ) {}

  status(options: ReadOptions = {}): Promise<SoracloudStatus> {
    return this.transport.read('v1/soracloud/status', SoracloudStatus, options);
  }

  app(name: string, options: ReadOptions = {}): Promise<SoracloudApp | undefined> {
    return this.ledger.find('soracloud_apps', name, options);
  }

  service(name: string, options: ReadOptions = {}): Promise<SoracloudService | undefined> {
    return this.ledger.find('soracloud_services', name, options);
  }

  /** What is served under a SoraDNS name. Undefined if no app is. */
  routes(host: string, options: ReadOptions = {}): Promise<RouteTable | undefined> {
    return this.ledger.find('soracloud_routes', host, options);
  }

  servicesOf(app_name: string, options: ReadOptions = {}): Promise<SoracloudService[]> {
    return this.all('soracloud_services', { ...options, where: { app_name } });
  }

  /** Oldest first. */
  async revisions(service_name: string, options: ReadOptions = {}): Promise<SoracloudRevision[]> {
    const all = await this.all('soracloud_revisions', { ...options, where: { service_name } });
    return all.sort((a, b) => a.created_at_ms - b.created_at_ms);
  }

  configs(service_name: string, options: ReadOptions = {}): Promise<ConfigStatus[]> {
    return this.all('soracloud_configs', { ...options, where: { service_name } });
  }

  secrets(service_name: string, options: ReadOptions = {}): Promise<SecretStatus[]> {
    return this.all('soracloud_secrets', { ...options, where: { service_name } });
  }

  hosts(options: ReadOptions = {}): Promise<SoracloudHost[]> {
    return this.all('soracloud_hosts', options);
  }

  recipients(service_name: string, options: ReadOptions = {}): Promise<SecretRecipients> {
    const path = `v1/soracloud/services/${segment(service_name)}/recipients`;
    return this.transport.read(path, SecretRecipients, options);
  }

  /**
   * Seals its secrets to the hosts that the ledger is going to choose. If those change before it
   * is applied, it is rejected and has to be made again. The hosts' keys are taken on Torii's word.
   */
  async deployInstruction(request: DeployRequest, options: ReadOptions = {}): Promise<Instruction> {
    const { app_name, owner, revision, configs = [], secrets = new Map() } = request;
    const { service_name } = revision.service;
    const recipients = secrets.size === 0 ? [] : await this.futureRecipients(revision, options);
    return deploySoracloudService({
      app_name,
      revision,
      configs: Array.from(configs, ([name, value]) => ({ name, value })),
      secrets: Array.from(secrets, ([name, plaintext]: [string, Uint8Array]) => ({
        name,
        envelope: this.seal({ service_name, owner, recipients }, name, plaintext),
      })),
    });
  }

  /** Seals the plaintext to the service's present hosts, whose keys are taken on Torii's word. */
  async secretInstruction(
    service: string,
    name: string,
    plaintext: Uint8Array,
    options: ReadOptions = {},
  ): Promise<Instruction> {
    const to = await this.recipients(service, options);
    const envelope = this.seal(to, name, plaintext);
    return setSoracloudSecret({ service_name: to.service_name, name, envelope });
  }

  /** Resolves once no rollout is in progress, however it ended: see `rollout.status`. */
  async waitForRollout(name: string, options: WaitOptions = {}): Promise<SoracloudService> {
    const { timeoutMs, signal } = options;
    const [startMs, backoff] = [Date.now(), new Backoff()];
    let endMs = startMs + (timeoutMs ?? DEADLINE_MARGIN_MS);
    for (;;) {
      let failure;
      try {
        const service = await this.ledger.get('soracloud_services', name, { signal });
        const { status, deadline_ms } = service.rollout;
        if (status !== 'InProgress') return service;
        if (timeoutMs === undefined && deadline_ms) endMs = deadline_ms + DEADLINE_MARGIN_MS;
      } catch (error) {
        if (!isTransient(error)) throw error;
        failure = error;
      }
      if (Date.now() >= endMs) {
        const message = `the rollout of ${name} has not ended after ${Date.now() - startMs} ms`;
        throw new ClientError('outcome_unknown', message, {}, { cause: failure });
      }
      await backoff.pause(failure, signal);
    }
  }

  private seal(
    { service_name, owner, recipients }: SecretRecipients,
    name: string,
    plaintext: Uint8Array,
  ): ReturnType<typeof sealSecret> {
    const { chain } = this;
    if (chain === undefined) {
      throw new ClientError('bad_option', 'sealing a secret needs the option `chain`');
    }
    return sealSecret(plaintext, { chain, owner, service_name, name }, recipients);
  }

  private async futureRecipients(
    revision: RevisionSpec,
    options: ReadOptions,
  ): Promise<SecretRecipient[]> {
    const { service_name } = revision.service;
    // A list, since a private chain refuses to say whether another's service exists.
    const [service] = await this.all('soracloud_services', { ...options, where: { service_name } });
    const activeId = service?.active && serviceEntryKey(service_name, service.active.version);
    const active = activeId
      ? await this.ledger.get('soracloud_revisions', activeId, options)
      : undefined;
    const hosts = await this.hosts(options);
    const chosen = placeService({ service_name, hosts, service, active, revision });
    return hosts
      .filter(({ peer }) => chosen.includes(peer))
      .map(({ peer, encryption_key }) => ({ host: peer, encryption_key }));
  }

  private async all<Name extends CollectionName>(
    collection: Name,
    options: ListOptions<Name>,
  ): Promise<ItemOf<Name>[]> {
    const items: ItemOf<Name>[] = [];
    for await (const page of this.ledger.pages(collection, options)) items.push(...page.items);
    return items;
  }
}
