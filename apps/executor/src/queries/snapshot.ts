import { SOLE_KEY, type Table, tables } from '@iroha-ts/ledger';
import { type Catalog, type ChainContext, DEFAULT_CATALOG } from '@iroha-ts/model';
import type { TransactionSql } from 'postgres';
import { type IndexScan, keyScan, type Span, spanOfPrefix, type TermPlace } from './index-scans.js';
import { AFTER_ALL, bufferOf, bytesOfText, JUST_AFTER } from './order-key.js';
import { badQuery } from './refusals.js';

/** What one statement reads at most, apart from the entry that reaches the limit. */
const MAX_STATEMENT_ROWS = 20_000;
const MAX_STATEMENT_BYTES = 2 * 1024 * 1024;
/** Work other than bytes read, in bytes that cost about as much. */
const STATEMENT_WORK = 2048;
const ROW_WORK = 32;
const PREPARED = { prepare: true };

export interface Entry<Value> {
  readonly key: string;
  readonly value: Value;
}

/** The stored state at one height. Each statement follows an index, and reads a bounded amount. */
export class Snapshot {
  /** About the bytes that have been read. */
  work = 0;

  constructor(
    private readonly tx: TransactionSql,
    readonly context: ChainContext,
  ) {}

  get height(): number {
    return this.context.height - 1;
  }

  get json(): { chainDiscriminant: number } {
    return { chainDiscriminant: this.context.constants.chain_discriminant };
  }

  async catalog(): Promise<Catalog> {
    return (await this.get(tables.catalog, SOLE_KEY)) ?? DEFAULT_CATALOG;
  }

  async get<Value>(table: Table<Value>, key: string): Promise<Value | undefined> {
    return (await this.leading(table, [key]))[0];
  }

  /** Leaves out the keys that have no entry. */
  async getAll<Value>(table: Table<Value>, keys: readonly string[]): Promise<Map<string, Value>> {
    const found = new Map<string, Value>();
    for (let rest = [...new Set(keys)]; rest.length > 0;) {
      const values = await this.leading(table, rest);
      for (const [at, key] of rest.entries()) {
        if (values[at] !== undefined) found.set(key, values[at]);
      }
      rest = rest.slice(values.length);
    }
    return found;
  }

  /** The values of as many of the first keys as fit one statement, which is one at least. */
  async leading<Value>(
    table: Table<Value>,
    keys: readonly string[],
  ): Promise<(Value | undefined)[]> {
    const spans = keys.map(bytesOfText).map((from) => ({ from, until: from + JUST_AFTER }));
    const { groups } = await this.read(table, spans);
    return groups.map(([entry]) => entry?.value);
  }

  /** All the entries under as many of the first prefixes as fit one statement. */
  async under<Value>(table: Table<Value>, prefixes: readonly string[]): Promise<Entry<Value>[][]> {
    const { groups, isCut } = await this.read(table, prefixes.map(bytesOfText).map(spanOfPrefix));
    if (!isCut) return groups;
    if (groups.length > 1) return groups.slice(0, -1);
    throw badQuery('query_too_costly', `one object has too many ${table.name} to be shown`);
  }

  async hasUnder(table: Table<unknown>, prefix: string): Promise<boolean> {
    const span = spanOfPrefix(bytesOfText(prefix));
    return (await this.count(keyScan(table.id, span, { isDescending: false, count: 1 }))) > 0;
  }

  /** For a table with few entries. */
  async whole<Value>(table: Table<Value>): Promise<Map<string, Value>> {
    const entries = new Map<string, Value>();
    for (let from = '', isCut = true; isCut;) {
      const read = await this.read(table, [{ from, until: AFTER_ALL }]);
      for (const { key, value } of read.groups.flat()) {
        entries.set(key, value);
        from = bytesOfText(key) + JUST_AFTER;
      }
      ({ isCut } = read);
    }
    return entries;
  }

  /** The entries under a prefix that fit one statement, from past the key `after` unless it is empty. */
  async page<Value>(
    table: Table<Value>,
    prefix: string,
    after: string,
  ): Promise<{ entries: Entry<Value>[]; isCut: boolean }> {
    const span = prefix === '' ? { from: '', until: AFTER_ALL } : spanOfPrefix(bytesOfText(prefix));
    const from = after === '' ? span.from : bytesOfText(after) + JUST_AFTER;
    const { groups, isCut } = await this.read(table, [{ from, until: span.until }]);
    return { entries: groups.flat(), isCut };
  }

  async sizeOf(table: number): Promise<number> {
    const [row] = await this.tx<{ entries: string }[]>`
      select entries from executor.sizes where table_id = ${table}`;
    return Number(row?.entries ?? 0);
  }

  async scan({ text, values }: IndexScan): Promise<TermPlace[]> {
    const rows = await this.tx.unsafe<{ term?: Buffer; key: Buffer }[]>(text, values, PREPARED);
    this.charge(rows.map(({ key }) => key));
    return rows.map(({ term, key }) => ({
      term: term?.toString('latin1') ?? '',
      key: key.toString('latin1'),
    }));
  }

  /** How many rows the scan would give. */
  async count({ text, values }: IndexScan): Promise<number> {
    const counting = `select count(*)::int from (${text}) as found`;
    const [row] = await this.tx.unsafe<{ count: number }[]>(counting, values, PREPARED);
    return row?.count ?? 0;
  }

  /** If it is cut, the last group may lack entries, and later spans have no group. */
  private async read<Value>(
    table: Table<Value>,
    spans: readonly Span[],
  ): Promise<{ groups: Entry<Value>[][]; isCut: boolean }> {
    if (spans.length === 0) return { groups: [], isCut: false };
    // A length is known without fetching a large value, so what is past the limit costs little.
    const rows = await this.tx<{ place: number; key: Buffer; value: Buffer }[]>`
      select place::int, key, value from (
        select place, key, value,
          sum(length(value)) over (order by place rows unbounded preceding) - length(value) as before
        from unnest(${spans.map(({ from }) => bufferOf(from))}::bytea[],
            ${spans.map(({ until }) => bufferOf(until))}::bytea[])
          with ordinality as span (low, high, place),
        lateral (
          select key, value from executor.state
          where table_id = ${table.id} and key >= low and key < high order by key offset 0
        ) as entry
        limit ${MAX_STATEMENT_ROWS}
      ) as sized where before < ${MAX_STATEMENT_BYTES}`;
    this.charge(rows.flatMap(({ key, value }) => [key, value]));
    const bytes = rows.reduce((sum, { value }) => sum + value.length, 0);
    const isCut = rows.length >= MAX_STATEMENT_ROWS || bytes >= MAX_STATEMENT_BYTES;
    const length = isCut ? (rows.at(-1)?.place ?? 0) : spans.length;
    const groups = Array.from({ length }, (): Entry<Value>[] => []);
    for (const { place, key, value } of rows) {
      groups[place - 1]?.push({ key: key.toString(), value: table.decode(value) });
    }
    return { groups, isCut };
  }

  private charge(cells: readonly Uint8Array[]): void {
    this.work += cells.reduce((sum, cell) => sum + ROW_WORK + cell.length, STATEMENT_WORK);
  }
}
