import { utf8Length } from '@iroha-ts/codec';
import { RejectionError } from '../errors.js';
import type { CommittedState } from './committed-state.js';
import { MAX_STATE_KEY_BYTES, type StateChange } from './state-entry.js';
import type { Table } from './table.js';
import { SOLE_KEY } from './tables.js';

/** Null marks a deleted entry. */
type Writes<Value> = Map<string, Value | null>;

interface Undo {
  readonly writes: Writes<unknown>;
  readonly key: string;
  /** Undefined if the block had not written the key. */
  readonly before: unknown;
}

/** One table as a block sees it. It cannot be iterated, so no result depends on an order. */
export class Rows<Value> {
  private readonly writes: Writes<Value> = new Map();

  constructor(
    private readonly table: Table<Value>,
    private readonly committed: Map<string, Value>,
    private readonly journal: Undo[],
  ) {}

  get(key: string): Value | undefined {
    const written = this.writes.get(key);
    return written === undefined ? this.committed.get(key) : (written ?? undefined);
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  set(key: string, value: Value): void {
    // A UTF-16 unit is at most three bytes, so most keys need no counting.
    if (3 * key.length > MAX_STATE_KEY_BYTES && utf8Length(key) > MAX_STATE_KEY_BYTES) {
      const message = `a key in ${this.table.name} may have at most ${MAX_STATE_KEY_BYTES} bytes`;
      throw new RejectionError('limit_exceeded', message);
    }
    this.write(key, value);
  }

  delete(key: string): void {
    this.write(key, null);
  }

  collect(changes: StateChange[]): void {
    const { table, committed } = this;
    this.writes.forEach((value, key) => {
      if (value !== null) changes.push({ table: table.id, key, value: table.encode(value) });
      else if (committed.has(key)) changes.push({ table: table.id, key, value: null });
    });
  }

  commit(): void {
    this.writes.forEach((value, key) => {
      if (value === null) this.committed.delete(key);
      else this.committed.set(key, value);
    });
  }

  private write(key: string, value: Value | null): void {
    this.journal.push({ writes: this.writes, key, before: this.writes.get(key) });
    this.writes.set(key, value);
  }
}

/** A table with a single entry. */
export interface Cell<Value> {
  get(): Value;
  set(value: Value): void;
}

/** A block's writes over the committed state, which stays as it is until `commit`. */
export class Overlay {
  private readonly opened = new Map<number, Rows<unknown>>();
  private readonly journal: Undo[] = [];

  constructor(private readonly state: CommittedState) {}

  rows<Value>(table: Table<Value>): Rows<Value> {
    const rows = this.opened.get(table.id) ?? new Rows(table, this.state.rows(table), this.journal);
    this.opened.set(table.id, rows);
    return rows as Rows<Value>;
  }

  cell<Value>(table: Table<Value>): Cell<Value> {
    const rows = this.rows(table);
    return {
      get: () => rows.get(SOLE_KEY) ?? this.state.sole(table),
      set: (value) => rows.set(SOLE_KEY, value),
    };
  }

  /** Marks the present moment for `rollBack`. Marks nest. */
  mark(): number {
    return this.journal.length;
  }

  rollBack(mark: number): void {
    for (const { writes, key, before } of this.journal.splice(mark).reverse()) {
      if (before === undefined) writes.delete(key);
      else writes.set(key, before);
    }
  }

  /** Encodes each written entry once, however often it was written. */
  changes(): StateChange[] {
    const changes: StateChange[] = [];
    for (const rows of this.opened.values()) rows.collect(changes);
    return changes;
  }

  commit(): void {
    for (const rows of this.opened.values()) rows.commit();
  }
}
