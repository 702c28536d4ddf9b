import type { PublicKey } from '@iroha-ts/crypto';
import { accountKey, SOLE_KEY, tables, viewOfPool } from '@iroha-ts/ledger';
import type {
  AccountId,
  AssetDefinitionId,
  CatalogView,
  DirectoryView,
  Json,
  Name,
  ParametersView,
  StakingSummary,
} from '@iroha-ts/model';
import type { Snapshot } from './snapshot.js';

export async function readParameters(snapshot: Snapshot): Promise<ParametersView> {
  const custom = (await snapshot.whole(tables.customParameters)) as Map<Name, Json>;
  // As they were set: the context holds max_transactions down for an executor's program.
  const parameters =
    (await snapshot.get(tables.parameters, SOLE_KEY)) ?? snapshot.context.parameters;
  return { height: snapshot.height, parameters, custom };
}

export async function readCatalog(snapshot: Snapshot): Promise<CatalogView> {
  return { height: snapshot.height, ...(await snapshot.catalog()) };
}

export async function readStaking(snapshot: Snapshot): Promise<StakingSummary> {
  const [parameters, span, pools, slashed] = await Promise.all([
    snapshot.get(tables.npos, SOLE_KEY),
    snapshot.get(tables.epoch, SOLE_KEY),
    snapshot.whole(tables.pools),
    snapshot.whole(tables.slashed),
  ]);
  const { mode, epoch: index, epoch_seed: seed, validators, peers } = snapshot.context;
  const weights = new Map(validators.map(({ key, weight }) => [key, weight]));
  const keys = new Set([...peers, ...pools.keys()] as PublicKey[]);
  return {
    height: snapshot.height,
    mode,
    parameters: parameters ?? null,
    epoch: span && seed ? { ...span, index, seed } : null,
    peers: [...keys].sort().map((peer) => ({
      peer,
      ...viewOfPool(pools.get(peer)),
      weight: weights.get(peer) ?? null,
      slashed_at: slashed.get(peer) ?? null,
    })),
  };
}

export async function readDirectory(
  asked: { accounts: readonly AccountId[]; definitions: readonly AssetDefinitionId[] },
  snapshot: Snapshot,
): Promise<DirectoryView> {
  const [accounts, definitions] = await Promise.all([
    snapshot.getAll(tables.accounts, asked.accounts.map(accountKey)),
    snapshot.getAll(tables.definitions, asked.definitions),
  ]);
  return {
    homes: [...accounts.values()].flatMap(({ id, home }) => (home ? [{ account: id, home }] : [])),
    aliases: [...definitions.values()].flatMap(({ id, alias }) =>
      alias ? [{ definition: id, alias }] : [],
    ),
  };
}
