import { utf8Length } from '@iroha-ts/codec';
import { RejectionError } from '../errors.js';
import type { CommittedState } from './committed-state.js';
import { IndexView } from './index-view.js';
import { MAX_STATE_KEY_BYTES, type StateChange } from './state-entry.js';
import { indexesOf, type Table } from './table.js';

/** Null marks a deleted entry, and undefined one that the block has not written. */
type Written<Value> = Value | null | undefined;

export interface Undo {
  readonly rows: Rows<unknown>;
  readonly key: string;
  readonly before: Written<unknown>;
}

/** One table as a block sees it. Only its indexes list keys, so no result depends on an order. */
export class Rows<Value, Index extends string = never> {
  /** Told when the block first replaces a committed entry. Later writes store nothing more. */
  onRewrite: ((value: unknown) => void) | undefined;

  private readonly writes = new Map<string, Value | null>();
  private readonly committed: Map<string, Value>;
  private readonly views = new Map<string, IndexView<Value>>();

  constructor(
    private readonly table: Table<Value>,
    state: CommittedState,
    private readonly journal: Undo[],
  ) {
    this.committed = state.rows(table);
    for (const [name, rule] of indexesOf(table)) {
      this.views.set(name, new IndexView(rule, state.index(table, name)));
    }
  }

  get(key: string): Value | undefined {
    const written = this.writes.get(key);
    return written === undefined ? this.committed.get(key) : (written ?? undefined);
  }

  /** For a key that an index or another entry gave. */
  known(key: string): Value {
    const value = this.get(key);
    if (value === undefined) throw new Error(`${this.table.name} has no entry ${key}`);
    return value;
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  by(index: Index): IndexView<Value> {
    const view = this.views.get(index);
    if (!view) throw new Error(`${this.table.name} has no index ${index}`);
    return view;
  }

  set(key: string, value: Value): void {
    // A UTF-16 unit is at most three bytes, so most keys need no counting.
    if (3 * key.length > MAX_STATE_KEY_BYTES && utf8Length(key) > MAX_STATE_KEY_BYTES) {
      const message = `a key in ${this.table.name} may have at most ${MAX_STATE_KEY_BYTES} bytes`;
      throw new RejectionError('limit_exceeded', message);
    }
    if (this.onRewrite && !this.writes.has(key) && this.committed.has(key)) this.onRewrite(value);
    this.write(key, value);
  }

  delete(key: string): void {
    this.write(key, null);
  }

  /** For the overlay's journal alone. */
  restore(key: string, written: Written<Value>): void {
    const before = this.views.size > 0 ? this.get(key) : undefined;
    if (written === undefined) this.writes.delete(key);
    else this.writes.set(key, written);
    if (this.views.size === 0) return;
    const after = written === undefined ? this.committed.get(key) : (written ?? undefined);
    for (const view of this.views.values()) view.update(key, before, after);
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
      else this.committed.set(key, this.table.lean(key, value));
    });
    for (const view of this.views.values()) view.commit();
  }

  private write(key: string, value: Value | null): void {
    this.journal.push({ rows: this, key, before: this.writes.get(key) });
    this.restore(key, value);
  }
}
