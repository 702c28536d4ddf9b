import { status } from '@grpc/grpc-js';
import { checkLimit, quote } from '@iroha-ts/codec';
import type {
  AwaitTableChangeRequest,
  FindTableKeysRequest,
  ScanTableRequest,
  TableChange,
  TableKeys,
  TablePage,
} from '@iroha-ts/contracts';
import { RpcError } from '@iroha-ts/platform';
import { Controller } from '@nestjs/common';
import { GrpcMethod } from '@nestjs/microservices';
import { Snapshots } from './queries/snapshots.js';
import { ReplicaDriver } from './replica-driver.js';
import { TableChanges } from './table-changes.js';
import { tableOf } from './table-of.js';

const CHANGE_WAIT_MS = 20_000;
const STORAGE_WAIT_MS = 5000;
const MAX_WATCHED_TABLES = 256;
const MAX_FOUND_KEYS = 65_536;

@Controller()
export class StateTablesController {
  constructor(
    private readonly driver: ReplicaDriver,
    private readonly changes: TableChanges,
    private readonly snapshots: Snapshots,
  ) {}

  @GrpcMethod('StateTables', 'awaitTableChange')
  async awaitTableChange({ tables, afterHeight }: AwaitTableChangeRequest): Promise<TableChange> {
    checkLimit(tables.length, MAX_WATCHED_TABLES, 'tables');
    this.driver.requireRestored();
    return { height: await this.changes.after(afterHeight, tables, CHANGE_WAIT_MS) };
  }

  /** Postgres has the keys in order, and memory does not. */
  @GrpcMethod('StateTables', 'scanTable')
  scanTable({ table: id, prefix, after }: ScanTableRequest): Promise<TablePage> {
    const table = tableOf(id);
    const { height } = this.driver.requireRestored();
    return this.snapshots.use(height, STORAGE_WAIT_MS, async (snapshot) => {
      const { entries, isCut } = await snapshot.page(table, prefix, after);
      const values = entries.map(({ value }) => table.encode(value));
      return { keys: entries.map(({ key }) => key), values, hasMore: isCut };
    });
  }

  @GrpcMethod('StateTables', 'findTableKeys')
  findTableKeys({ table: id, index, term, after }: FindTableKeysRequest): TableKeys {
    const table = tableOf(id);
    if (!Object.hasOwn(table.indexes, index)) {
      const message = `${table.name} has no index ${quote(index)}`;
      throw new RpcError(status.INVALID_ARGUMENT, 'unknown_index', message);
    }
    const found = this.driver.requireRestored().committed.keysUnder(table, index, term);
    const keys = [...found].filter((key) => key > after).sort();
    return { keys: keys.slice(0, MAX_FOUND_KEYS), hasMore: keys.length > MAX_FOUND_KEYS };
  }
}
