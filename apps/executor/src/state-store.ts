import { encodeUtf8, decodeUtf8 } from '@iroha-ts/codec';
import type { ChainState } from '@iroha-ts/contracts';
import { type Hash, hashFromBytes, hashToBytes } from '@iroha-ts/crypto';
import type { StateChange, StateEntry } from '@iroha-ts/ledger';
import { bulkBytes } from '@iroha-ts/platform';
import type { Fragment, ISql, Sql, TransactionSql } from 'postgres';
import { hasTerms, termColumns } from './queries/terms.js';

/** What one committed block changes in the stored state. */
export interface AppliedBlock {
  readonly height: number;
  readonly hash: Hash;
  readonly timeMs: number;
  /** A BlockCommit frame. */
  readonly commit: Uint8Array;
  /** A ChainContext frame, for the height after this one. */
  readonly context: Uint8Array;
  readonly applied: number;
  readonly rejected: number;
  readonly changes: readonly StateChange[];
}

export type StoreOutcome =
  /** Postgres is at `height`, which is the run's last or later. */
  | { readonly kind: 'stored'; readonly height: number }
  /** Postgres has lost heights that it had acknowledged. */
  | { readonly kind: 'rolled_back'; readonly height: number }
  /** Another writer stored a different block at `height`. */
  | { readonly kind: 'diverged'; readonly height: number };

export const READ_SNAPSHOT = 'isolation level repeatable read read only';
const LOAD_PAGE_ROWS = 10_000;
/** Bounds the size of one statement, however many entries a block changes. */
const WRITE_PAGE_ROWS = 20_000;
const WRITE_PAGE_BYTES = 16 * 1024 * 1024;

/**
 * Stores consecutive heights in one transaction. It writes only those above the stored height,
 * under that row's lock, so repeating it, or racing a second writer, changes nothing twice.
 */
export function storeRun(sql: Sql, run: readonly AppliedBlock[]): Promise<StoreOutcome> {
  return sql.begin(async (tx): Promise<StoreOutcome> => {
    const [tip] = await tx<{ height: string; block_hash: Uint8Array }[]>`
      select height, block_hash from executor.tip for update`;
    if (!tip) throw new Error('the table executor.tip has lost its row');
    const height = Number(tip.height);
    const overlap = run.find((block) => block.height === height);
    if (overlap && overlap.hash !== hashFromBytes(tip.block_hash)) {
      return { kind: 'diverged', height };
    }
    const blocks = run.filter((block) => block.height > height);
    const [first, last] = [blocks[0], blocks.at(-1)];
    if (!first || !last) return { kind: 'stored', height };
    if (first.height !== height + 1) return { kind: 'rolled_back', height };
    await Promise.all([writeChanges(tx, netChanges(blocks)), advanceTip(tx, blocks, first, last)]);
    return { kind: 'stored', height: last.height };
  });
}

/** The last change to each entry: one statement may touch a row only once. */
function netChanges(blocks: readonly AppliedBlock[]): StateChange[] {
  const latest = new Map<string, StateChange>();
  for (const { changes } of blocks) {
    for (const change of changes) latest.set(`${change.table}:${change.key}`, change);
  }
  return [...latest.values()];
}

async function writeChanges(tx: TransactionSql, changes: readonly StateChange[]): Promise<void> {
  const tables = (page: StateChange[]): number[] => page.map(({ table }) => table);
  const keys = (page: StateChange[]): Uint8Array[] => page.map(({ key }) => encodeUtf8(key));
  for (const page of pagesOf(changes)) {
    const kept = page.filter((change): change is StateEntry => change.value !== null);
    const written = kept.filter(({ table }) => !hasTerms(table));
    const indexed = kept.filter(({ table }) => hasTerms(table));
    const removed = page.filter(({ value }) => value === null);
    if (written.length > 0) {
      await tx`
        insert into executor.state (table_id, key, value)
        ${plainRows(tx, written)}
        on conflict (table_id, key) do update set value = excluded.value`;
    }
    if (indexed.length > 0) {
      await tx`
        insert into executor.state ${rowsWithTerms(tx, indexed)}
        on conflict (table_id, key) do update set value = excluded.value,
          term_1 = excluded.term_1, term_2 = excluded.term_2,
          term_3 = excluded.term_3, term_4 = excluded.term_4`;
    }
    if (removed.length > 0) {
      await tx`
        delete from executor.state
        using unnest(${tables(removed)}::smallint[], ${keys(removed)}::bytea[]) as gone (table_id, key)
        where state.table_id = gone.table_id and state.key = gone.key`;
    }
  }
}

/**
 * A select of entries that have no terms, which is what transfers write. They go as one string of
 * bytes, since both the driver and the server are slow with arrays of them. `offset 0` has it
 * decoded once, and not for each row.
 */
function plainRows(tx: TransactionSql, entries: readonly StateEntry[]): Fragment {
  const keyLengths = entries.map(({ key }) => Buffer.byteLength(key));
  const valueLengths = entries.map(({ value }) => value.length);
  const bytes = Buffer.allocUnsafe([...keyLengths, ...valueLengths].reduce((a, b) => a + b, 0));
  let end = 0;
  const starts = entries.map(({ key, value }) => {
    const start = end;
    end += bytes.write(key, end);
    bytes.set(value, end);
    end += value.length;
    return start + 1;
  });
  const list = (numbers: readonly number[]): Fragment =>
    tx`${`{${numbers.join()}}`}::text::integer[]`;
  return tx`
    select table_id, substr(bytes, start, key_length), substr(bytes, start + key_length, value_length)
    from (select ${bulkBytes(tx, bytes)} as bytes offset 0) as page,
      unnest(${list(entries.map(({ table }) => table))}, ${list(starts)}, ${list(keyLengths)},
        ${list(valueLengths)}) as entry (table_id, start, key_length, value_length)`;
}

/** A select of whole rows of the state. Throws a StateError if an indexed entry does not decode. */
export function rowsWithTerms(tx: TransactionSql, entries: readonly StateEntry[]): Fragment {
  const [first, second, third, fourth] = termColumns(entries);
  return tx`
    select * from unnest(${entries.map(({ table }) => table)}::smallint[],
      ${entries.map(({ key }) => encodeUtf8(key))}::bytea[],
      ${entries.map(({ value }) => value)}::bytea[],
      ${first}::bytea[], ${second}::bytea[], ${third}::bytea[], ${fourth}::bytea[])`;
}

function* pagesOf(changes: readonly StateChange[]): Generator<StateChange[]> {
  let start = 0;
  let bytes = 0;
  for (const [index, { key, value }] of changes.entries()) {
    bytes += key.length + (value?.length ?? 0);
    const end = index + 1;
    if (end < changes.length && end - start < WRITE_PAGE_ROWS && bytes < WRITE_PAGE_BYTES) continue;
    yield changes.slice(start, end);
    start = end;
    bytes = 0;
  }
}

async function advanceTip(
  tx: TransactionSql,
  blocks: readonly AppliedBlock[],
  first: AppliedBlock,
  last: AppliedBlock,
): Promise<void> {
  const total = (count: (block: AppliedBlock) => number): number =>
    blocks.reduce((sum, block) => sum + count(block), 0);
  await tx`
    update executor.tip set
      height = ${last.height},
      block_hash = ${hashToBytes(last.hash)},
      commit = ${last.commit},
      context = ${last.context},
      genesis_time_ms = case when height = 0 then ${first.timeMs} else genesis_time_ms end,
      blocks_non_empty = blocks_non_empty + ${total((b) => Math.min(b.applied + b.rejected, 1))},
      transactions_applied = transactions_applied + ${total((block) => block.applied)},
      transactions_rejected = transactions_rejected + ${total((block) => block.rejected)}`;
}

/** The row that describes the stored state. `commit` and `context` are frames. */
export interface StoredTip {
  readonly height: number;
  readonly blockHash: Uint8Array;
  readonly commit: Uint8Array;
  readonly context: Uint8Array;
}

/** Undefined before genesis. */
export async function readStoredTip(sql: ISql): Promise<StoredTip | undefined> {
  const [tip] = await sql<(Omit<StoredTip, 'height'> & { height: string })[]>`
    select height, block_hash as "blockHash", commit, context from executor.tip where height > 0`;
  return tip && { ...tip, height: Number(tip.height) };
}

export async function readChainState(sql: ISql): Promise<ChainState> {
  const [tip] = await sql<({ context: Uint8Array } & Record<string, unknown>)[]>`
    select height, context, genesis_time_ms, blocks_non_empty, transactions_applied,
      transactions_rejected
    from executor.tip`;
  if (!tip) throw new Error('the table executor.tip has lost its row');
  return {
    height: Number(tip.height),
    context: tip.context,
    genesisTimeMs: Number(tip.genesis_time_ms),
    blocksNonEmpty: Number(tip.blocks_non_empty),
    transactionsApplied: Number(tip.transactions_applied),
    transactionsRejected: Number(tip.transactions_rejected),
  };
}

/** Every stored entry, a page at a time. The ledger needs table 0 before it can hash the others. */
export async function* readEntries(
  tx: TransactionSql,
  table: 'state' | 'imported_state' = 'state',
): AsyncGenerator<StateEntry[]> {
  const pages = tx<{ table_id: number; key: Uint8Array; value: Uint8Array }[]>`
    select table_id, key, value from executor.${tx(table)} order by table_id`.cursor(
    LOAD_PAGE_ROWS,
  );
  for await (const rows of pages) {
    yield rows.map(({ table_id, key, value }) => ({
      table: table_id,
      key: decodeUtf8(key),
      value,
    }));
  }
}
