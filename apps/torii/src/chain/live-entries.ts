import type { LiveStateService } from '@iroha-ts/contracts';
import { accountKey, SOLE_KEY, type Table, tables } from '@iroha-ts/ledger';
import {
  type AccountId,
  type AssetDefinitionId,
  type Catalog,
  DEFAULT_CATALOG,
  domainOfDefinition,
  type DomainLookup,
} from '@iroha-ts/model';
import { peekEntries, type RpcClient } from '@iroha-ts/platform';
import { CALL, coalesced } from '../neighbours.js';

export type LiveStateRpc = RpcClient<typeof LiveStateService>;

const MAX_KEYS_PER_CALL = 4096;

/** The executor's newest state, for Torii's own decisions. It may not be readable yet. */
export class LiveEntries {
  readonly catalog = coalesced(
    async (): Promise<Catalog> => (await this.get(tables.catalog, SOLE_KEY)) ?? DEFAULT_CATALOG,
  );

  constructor(private readonly executor: LiveStateRpc) {}

  async get<Value>(table: Table<Value>, key: string): Promise<Value | undefined> {
    return (await this.getAll(table, [key]))[0];
  }

  /** One for each key, in order. */
  getAll<Value>(table: Table<Value>, wanted: readonly string[]): Promise<(Value | undefined)[]> {
    return peekEntries(this.executor, table, wanted, { ...CALL, keysPerCall: MAX_KEYS_PER_CALL });
  }

  /** Runs `use` twice: first to learn what it looks up, and then with the answers. */
  async withDomains<T>(use: (lookup: DomainLookup) => T): Promise<T> {
    const accountIds = new Set<AccountId>();
    const definitionIds = new Set<AssetDefinitionId>();
    use({
      homeOf: (id) => (accountIds.add(id), null),
      domainOf: (id) => (definitionIds.add(id), null),
    });
    const [accounts, definitions] = await Promise.all([
      this.getAll(tables.accounts, [...accountIds].map(accountKey)),
      this.getAll(tables.definitions, [...definitionIds]),
    ]);
    const homes = new Map(accounts.map((it) => [it?.id, it?.home]));
    const domains = new Map(definitions.map((it) => [it?.id, it && domainOfDefinition(it)]));
    return use({
      homeOf: (id) => homes.get(id) ?? null,
      domainOf: (id) => domains.get(id) ?? null,
    });
  }
}
