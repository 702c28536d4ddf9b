import { status } from '@grpc/grpc-js';
import { type Table, tables } from '@iroha-ts/ledger';
import { RpcError } from '@iroha-ts/platform';

const TABLES = new Map<number, Table<unknown>>(
  Object.values<Table<unknown>>(tables).map((table) => [table.id, table]),
);

/** The table that a caller names. */
export function tableOf(id: number): Table<unknown> {
  const table = TABLES.get(id);
  if (table) return table;
  throw new RpcError(status.INVALID_ARGUMENT, 'unknown_table', `there is no table ${id}`);
}
