import { StateError } from '../errors.js';
import type { Table } from './table.js';
import { SOLE_KEY } from './tables.js';

/** The decoded entries at the last committed height. Values are shared, and never changed. */
export class CommittedState {
  private readonly byTable = new Map<number, Map<string, unknown>>();

  /** Look keys up, and never iterate: the order depends on how the state was loaded. */
  rows<Value>(table: Table<Value>): Map<string, Value> {
    let rows = this.byTable.get(table.id);
    if (!rows) this.byTable.set(table.id, (rows = new Map<string, unknown>()));
    return rows as Map<string, Value>;
  }

  sole<Value>(table: Table<Value>): Value {
    const value = this.rows(table).get(SOLE_KEY);
    if (value === undefined) throw new StateError(`the state has no ${table.name} entry`);
    return value;
  }
}
