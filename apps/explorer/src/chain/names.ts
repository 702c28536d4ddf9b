// The labels of accounts and the aliases of assets. A page asks for all that it shows at once.
import type { ToriiClient } from '@iroha-ts/client';
import {
  type AccountId,
  type AssetDefinitionId,
  type Filter,
  formatAccountAlias,
  formatAssetDefinitionId,
  MAX_FILTER_VALUES,
} from '@iroha-ts/model';
import { useQuery } from '@tanstack/react-query';
import { useChain } from './peer.js';

const FRESH_MS = 30_000;

type Names<Id> = ReadonlyMap<Id, string | null | undefined>;

class Batch<Id> {
  private open: { readonly ids: Id[]; readonly names: Promise<Names<Id>> } | undefined;

  constructor(private readonly read: (client: ToriiClient, ids: Id[]) => Promise<Names<Id>>) {}

  async nameOf(client: ToriiClient, id: Id): Promise<string | null> {
    if (!this.open || this.open.ids.length === MAX_FILTER_VALUES) {
      const ids: Id[] = [];
      const names = new Promise((resolve) => setTimeout(resolve)).then(() => {
        if (this.open?.ids === ids) this.open = undefined;
        return this.read(client, ids);
      });
      this.open = { ids, names };
    }
    this.open.ids.push(id);
    return (await this.open.names).get(id) ?? null;
  }
}

function among(addresses: string[]): { filter: Filter; limit: number; minHeight: number } {
  return { filter: { op: 'in', args: ['id', addresses] }, limit: addresses.length, minHeight: 0 };
}

const labels = new Batch<AccountId>(async (client, ids) => {
  const [catalog, { items }] = await Promise.all([
    client.catalog({ minHeight: 0 }),
    client.list('accounts', among(ids.map((id) => client.address(id)))),
  ]);
  return new Map(items.map(({ id, label }) => [id, label && formatAccountAlias(catalog, label)]));
});

const aliases = new Batch<AssetDefinitionId>(async (client, ids) => {
  const { items } = await client.list('definitions', among(ids.map(formatAssetDefinitionId)));
  return new Map(items.map(({ id, alias }) => [id, alias]));
});

function useName<Id>(batch: Batch<Id>, id: Id): string | undefined {
  const { client } = useChain();
  const queryFn = (): Promise<string | null> => batch.nameOf(client, id);
  return useQuery({ queryKey: ['name', id], queryFn, staleTime: FRESH_MS }).data ?? undefined;
}

export function useAccountLabel(id: AccountId): string | undefined {
  return useName(labels, id);
}

export function useAssetAlias(id: AssetDefinitionId): string | undefined {
  return useName(aliases, id);
}
