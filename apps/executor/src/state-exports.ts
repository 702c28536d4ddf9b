import { status } from '@grpc/grpc-js';
import type { ReadStateExportRequest, StateExportPage } from '@iroha-ts/contracts';
import { GENESIS_HEIGHT } from '@iroha-ts/model';
import { type Database, RpcError } from '@iroha-ts/platform';
import type { TransactionSql } from 'postgres';
import type { ReplicaDriver } from './replica-driver.js';
import { READ_SNAPSHOT } from './state-store.js';

/** Each holds a connection, which the pool has on top of those for writing and reading. */
export const MAX_EXPORTS = 2;
/** Below the time for which Postgres lets a transaction idle. */
const IDLE_MS = 15_000;
/** An open read keeps Postgres from reclaiming old versions of entries. */
const LIFETIME_MS = 3_600_000;
const MAX_PAGE_ENTRIES = 8192;
const MAX_PAGE_BYTES = 4 * 1024 * 1024;

interface OpenExport {
  readonly height: number;
  readonly tx: TransactionSql;
}

interface Slot {
  readonly opened: Promise<OpenExport>;
  readonly idle: NodeJS.Timeout;
  readonly deadlineMs: number;
  readonly release: () => void;
}

/** Consistent reads of the whole stored state. They take no lock, so blocks go on meanwhile. */
export class StateExports {
  private readonly slots = new Map<string, Slot>();

  constructor(
    private readonly database: Database,
    private readonly driver: ReplicaDriver,
  ) {}

  /** Gives the height of the state that the reader's pages will come from. */
  async open(reader: string): Promise<number> {
    this.driver.requireRestored();
    this.close(reader);
    if (this.slots.size >= MAX_EXPORTS) {
      const message = `${MAX_EXPORTS} exports of the state are open already`;
      throw new RpcError(status.RESOURCE_EXHAUSTED, 'exports_busy', message);
    }
    const slot = this.occupy(reader);
    this.slots.set(reader, slot);
    const { height } = await slot.opened;
    // Every peer has the state of genesis, so no page will be asked for.
    if (height <= GENESIS_HEIGHT) this.close(reader, slot);
    return height;
  }

  async read(request: ReadStateExportRequest): Promise<StateExportPage> {
    this.driver.requireRestored();
    const { reader } = request;
    const slot = this.slots.get(reader);
    if (slot && performance.now() > slot.deadlineMs) this.close(reader);
    const open = await slot?.opened;
    if (!slot || open?.height !== request.height || this.slots.get(reader) !== slot) {
      const message = `this reader has no open export of height ${request.height}`;
      throw new RpcError(status.NOT_FOUND, 'export_closed', message);
    }
    slot.idle.refresh();
    const page = await readPage(open.tx, request);
    if (page.last) this.close(reader, slot);
    return page;
  }

  closeAll(): void {
    for (const reader of this.slots.keys()) this.close(reader);
  }

  private occupy(reader: string): Slot {
    const { sql } = this.database;
    let release = (): void => undefined;
    const released = new Promise<void>((resolve) => (release = resolve));
    const opened = new Promise<OpenExport>((resolve, reject) => {
      sql
        .begin(READ_SNAPSHOT, async (tx) => {
          const [tip] = await tx<{ height: string }[]>`select height from executor.tip`;
          resolve({ height: Number(tip?.height ?? 0), tx });
          await released;
        })
        .catch(reject)
        // Once the connection is lost, a query on it would no longer be in this transaction.
        .finally(() => this.close(reader, slot));
    });
    const idle = setTimeout(() => this.close(reader, slot), IDLE_MS);
    const slot: Slot = { opened, idle, deadlineMs: performance.now() + LIFETIME_MS, release };
    return slot;
  }

  private close(reader: string, slot = this.slots.get(reader)): void {
    if (!slot) return;
    clearTimeout(slot.idle);
    slot.release();
    if (this.slots.get(reader) === slot) this.slots.delete(reader);
  }
}

async function readPage(
  tx: TransactionSql,
  request: ReadStateExportRequest,
): Promise<StateExportPage> {
  const { after = { table: -1, key: new Uint8Array() } } = request;
  const maxCount = Math.min(request.maxCount || MAX_PAGE_ENTRIES, MAX_PAGE_ENTRIES);
  const maxBytes = Math.min(request.maxBytes || MAX_PAGE_BYTES, MAX_PAGE_BYTES);
  const rows = await tx<{ table: number; key: Uint8Array; value: Uint8Array; found: number }[]>`
    select table_id as "table", key, value, found
    from (
      select *, sum(size) over (order by table_id, key) as total, count(*) over ()::integer as found
      from (
        select *, octet_length(key) + octet_length(value) as size from executor.state
        where (table_id, key) > (${after.table}::integer, ${after.key}::bytea)
        order by table_id, key limit ${maxCount}
      ) sized
    ) summed
    where total - size < ${maxBytes}
    order by table_id, key`;
  const found = rows[0]?.found ?? 0;
  return {
    entries: rows.map(({ table, key, value }) => ({ table, key, value })),
    last: found < maxCount && rows.length === found,
  };
}
