import { StateError } from '../errors.js';
import { indexesOf, type Table } from './table.js';
import { SOLE_KEY } from './tables.js';
import { TermIndex } from './term-index.js';

/** The decoded entries at the last committed height. Values are shared, and never changed. */
export class CommittedState {
  private readonly byTable = new Map<number, Map<string, unknown>>();
  private readonly indexes = new Map<string, TermIndex>();

  /** Look keys up, and never iterate: the order depends on how the state was loaded. */
  rows<Value>(table: Table<Value>): Map<string, Value> {
    let rows = this.byTable.get(table.id);
    if (!rows) this.byTable.set(table.id, (rows = new Map<string, unknown>()));
    return rows as Map<string, Value>;
  }

  index(table: { readonly id: number }, name: string): TermIndex {
    const id = `${table.id} ${name}`;
    let index = this.indexes.get(id);
    if (!index) this.indexes.set(id, (index = new TermIndex()));
    return index;
  }

  /** Adds a stored entry whose key is new. */
  load<Value>(table: Table<Value>, key: string, value: Value): void {
    this.rows(table).set(key, table.lean(key, value));
    for (const [name, rule] of indexesOf(table)) {
      for (const term of rule.terms(key, value)) this.index(table, name).add(term, key);
    }
  }

  sole<Value>(table: Table<Value>): Value {
    const value = this.rows(table).get(SOLE_KEY);
    if (value === undefined) throw new StateError(`the state has no ${table.name} entry`);
    return value;
  }
}
