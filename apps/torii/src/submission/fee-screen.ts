import { CodecError } from '@iroha-ts/codec';
import { balanceKey, governingToken, SOLE_KEY, tables } from '@iroha-ts/ledger';
import {
  type AssetDefinition,
  type AssetId,
  assetIdOf,
  compareNumeric,
  FEE_LIMIT_KEY,
  feeOf,
  formatAssetDefinitionId,
  formatNumeric,
  GAS_ASSET_KEY,
  gasLimitOf,
  type Metadata,
  type Name,
  type Numeric,
  parseAssetDefinitionId,
  parseNumeric,
  type Tariff,
  type Transaction,
  valueOfJson,
  ZERO,
} from '@iroha-ts/model';
import { Batcher, sleep } from '@iroha-ts/platform';
import type { ChainFollower } from '../chain/chain-follower.js';
import type { LiveEntries } from '../chain/live-entries.js';
import { MAX_WAITING_LOOKUPS } from '../neighbours.js';

interface Price {
  readonly tariff: Tariff;
  readonly definition: AssetDefinition;
}

/** What is still to be compared with a balance, or else why nothing can be paid. */
type Bill = { readonly source: AssetId; readonly fee: Numeric } | { readonly problem: string };

const REFRESH_INTERVAL_MS = 1000;
const MIN_LOOKUP_INTERVAL_MS = 5;
/** The ledger takes no longer choice. */
const MAX_CHOICE_LENGTH = 1024;
/** Any key can submit, and to tell the causes apart would show it a private chain's tariffs. */
const PRIVATE_PROBLEM =
  `the metadata ${GAS_ASSET_KEY} must name an asset that this chain accepts, ` +
  `the account must hold the fee, and any ${FEE_LIMIT_KEY} must allow it`;

/**
 * Finds the transactions that cannot pay from the committed state. It refuses only on a fresh
 * look, and when in doubt leaves the matter to the ledger.
 */
export class FeeScreen {
  /** Up to a second old. While it is true, a transaction costs nothing here. */
  isChainFree = false;
  private readonly batcher = new Batcher<Transaction, string | undefined>({
    maxItems: MAX_WAITING_LOOKUPS,
    minIntervalMs: () => MIN_LOOKUP_INTERVAL_MS,
    flush: (transactions) => this.problems(transactions),
  });

  constructor(
    private readonly entries: LiveEntries,
    private readonly chain: ChainFollower,
  ) {}

  /** Keeps `isChainFree` up with the chain. An idle chain costs nothing. */
  async follow(signal: AbortSignal): Promise<void> {
    for (let seen = 0; !signal.aborted;) {
      const { height } = this.chain;
      // The follower of heights reports an executor that is away.
      if (height !== seen && (await this.prices().catch(() => undefined))) seen = height;
      await sleep(REFRESH_INTERVAL_MS, signal);
    }
  }

  /** Why it cannot pay. Undefined if it may, or if the executor cannot say. */
  problem(transaction: Transaction): Promise<string | undefined> {
    return this.batcher.add(transaction).catch(() => undefined);
  }

  private async prices(): Promise<Price[]> {
    const tariffs = (await this.entries.get(tables.fees, SOLE_KEY))?.tariffs ?? [];
    this.isChainFree = tariffs.length === 0;
    const ids = tariffs.map((tariff) => tariff.asset_definition);
    const definitions = await this.entries.getAll(tables.definitions, ids);
    return tariffs.flatMap((tariff, index) => {
      const definition = definitions[index];
      return definition ? { tariff, definition } : [];
    });
  }

  private async problems(transactions: Transaction[]): Promise<(string | undefined)[]> {
    const prices = await this.prices();
    const isPublic = this.chain.context?.constants.access === 'Public';
    const bills = transactions.map((transaction) => billOf(transaction, prices));
    const keys = [
      ...new Set(bills.flatMap((bill) => (bill && 'fee' in bill ? balanceKey(bill.source) : []))),
    ];
    const balances = await this.entries.getAll(tables.balances, keys);
    const held = new Map(keys.map((key, index) => [key, balances[index]]));
    const problems = bills.map((bill) => {
      if (!bill || 'problem' in bill) return bill?.problem;
      if (compareNumeric(held.get(balanceKey(bill.source)) ?? ZERO, bill.fee) >= 0)
        return undefined;
      return `its account holds less than the fee of ${formatNumeric(bill.fee)}`;
    });
    return isPublic ? problems : problems.map((problem) => problem && PRIVATE_PROBLEM);
  }
}

/** The fee is a lower bound: the ledger also counts the instructions inside proposals. */
function billOf({ payload, envelope }: Transaction, prices: readonly Price[]): Bill | undefined {
  const { authority, executable, metadata } = payload;
  // Governance is free for those who may, and that is the ledger's to judge.
  if (prices.length === 0 || governingToken(executable)) return undefined;
  const price = chosen(metadata, GAS_ASSET_KEY, (text) => priceNamed(text, prices));
  if (!price) {
    const names = prices.map(({ definition: it }) => it.alias ?? formatAssetDefinitionId(it.id));
    return { problem: `the metadata ${GAS_ASSET_KEY} must name ${names.join(' or ')}` };
  }
  const instructions = executable.kind === 'Instructions' ? executable.value.length : 1;
  const fee = feeOf(price.tariff, instructions, envelope.length, gasLimitOf(metadata));
  if (!fee) return undefined;
  const limit = chosen(metadata, FEE_LIMIT_KEY, parseNumeric);
  if (limit && compareNumeric(fee, limit) > 0) {
    return { problem: `it is above the ${FEE_LIMIT_KEY} of ${formatNumeric(limit)}` };
  }
  return { source: assetIdOf(price.definition.id, authority), fee };
}

function priceNamed(text: string, prices: readonly Price[]): Price | undefined {
  if (text.includes('#')) return prices.find(({ definition }) => definition.alias === text);
  const id = parseAssetDefinitionId(text);
  return prices.find(({ definition }) => definition.id === id);
}

/** Undefined if the key is absent, or is not a short string that parses. */
function chosen<T>(metadata: Metadata, key: Name, parse: (text: string) => T): T | undefined {
  const json = metadata.get(key);
  try {
    const text = json !== undefined && json.length <= MAX_CHOICE_LENGTH && valueOfJson(json);
    return typeof text === 'string' ? parse(text) : undefined;
  } catch (error) {
    if (error instanceof CodecError) return undefined;
    throw error;
  }
}
