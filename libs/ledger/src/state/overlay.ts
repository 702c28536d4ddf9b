import type { CommittedState } from './committed-state.js';
import { Rows, type Undo } from './rows.js';
import type { StateChange } from './state-entry.js';
import type { Table } from './table.js';
import { SOLE_KEY } from './tables.js';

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

  rows<Value, Index extends string>(table: Table<Value, Index>): Rows<Value, Index> {
    let rows = this.opened.get(table.id);
    if (!rows) this.opened.set(table.id, (rows = this.open(table, this.state, this.journal)));
    return rows as Rows<Value, Index>;
  }

  /** `initial` is the value until one is stored. Without it, genesis has stored one. */
  cell<Value>(table: Table<Value>, initial?: Value): Cell<Value> {
    const rows = this.rows(table);
    return {
      get: () => rows.get(SOLE_KEY) ?? initial ?? this.state.sole(table),
      set: (value) => rows.set(SOLE_KEY, value),
    };
  }

  /** Marks the present moment for `rollBack`. Marks nest. */
  mark(): number {
    return this.journal.length;
  }

  rollBack(mark: number): void {
    for (const { rows, key, before } of this.journal.splice(mark).reverse()) {
      rows.restore(key, before);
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

  protected open(table: Table<unknown>, state: CommittedState, journal: Undo[]): Rows<unknown> {
    return new Rows(table, state, journal);
  }
}
