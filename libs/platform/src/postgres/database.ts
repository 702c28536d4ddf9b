import type { Notice, Sql } from 'postgres';
import type { PostgresConfig } from '../config/sections.js';
import type { ServiceContext } from '../host/service.js';
import { errorMessage } from '../logger.js';
import { meterPool } from '../metrics/postgres-metrics.js';
import { OutageLog } from '../outage-log.js';
import { retry } from '../retry.js';
import { unavailable } from '../rpc/rpc-error.js';
import { connectPostgres } from './connect.js';
import { requireKnownSchemas } from './known-schemas.js';
import { type Migration, migrate } from './migrations.js';
import { isPostgresOutage } from './outage.js';

export interface DatabaseOptions {
  /** The one schema that this service touches. Queries name it: `kura.blocks`. */
  readonly schema: string;
  /** Or `read-only`, for a service that reads another's schema and can write nothing. */
  readonly migrations: readonly Migration[] | 'read-only';
  /** 4 by default. */
  readonly maxConnections?: number;
}

/** A connection that stays silent this long under a query is dropped, and the query fails. */
const QUERY_TIMEOUT_S = 30;

const SESSION_SETTINGS = {
  // An acknowledged commit is on disk, whatever the server, the role or the URL prefers.
  synchronous_commit: 'on',
  // Locks order the writers, so a statement must see what was committed while it waited.
  default_transaction_isolation: 'read committed',
  // A paused or vanished process must not hold its locks for ever.
  idle_in_transaction_session_timeout: '20s',
  tcp_keepalives_idle: '10',
  tcp_keepalives_interval: '5',
  tcp_keepalives_count: '3',
};

const READ_ONLY = { default_transaction_read_only: 'on' };

/** A service's pool of Postgres connections. It joins the readiness report, and closes with it. */
export class Database {
  private readonly pool: Sql;
  private readonly outage: OutageLog;
  private migrated = false;

  constructor(
    private readonly context: ServiceContext,
    private readonly config: PostgresConfig,
    private readonly options: DatabaseOptions,
  ) {
    this.pool = this.connect(options.maxConnections ?? 4, QUERY_TIMEOUT_S);
    this.outage = new OutageLog(context.log, 'postgres');
    meterPool(context.metrics, this.pool, options.schema);
    context.readiness.add('postgres', () => this.probe());
    context.onClose(() => this.pool.end({ timeout: 2 }));
  }

  /** The pool. Throws `service_unavailable` until `open` has resolved. */
  get sql(): Sql {
    if (!this.migrated) throw unavailable('postgres', this.outage.problem ?? 'connecting');
    return this.pool;
  }

  /**
   * Waits for Postgres, however long it takes, and migrates the schema. `check` may then refuse
   * what is stored, by throwing, before any caller is served from it.
   */
  async open(check?: (sql: Sql) => Promise<void>): Promise<void> {
    const { schema, migrations } = this.options;
    // A migration takes as long as the data needs, so its connection has no query timeout.
    const sql = this.connect(1, 0);
    const abandon = (): void => void sql.end({ timeout: 0 });
    this.context.signal.addEventListener('abort', abandon);
    try {
      const applied = await this.retry(async () => {
        const [setting] = await sql<{ fsync: string }[]>`show fsync`;
        if (setting?.fsync !== 'on') {
          this.context.log.warn('Postgres runs with fsync off: a power cut can lose commits');
        }
        await requireKnownSchemas(sql);
        return migrations === 'read-only' ? [] : migrate(sql, schema, migrations);
      });
      for (const { version, name } of applied) {
        this.context.log.info({ schema, version, migration: name }, 'migrated the schema');
      }
    } finally {
      this.context.signal.removeEventListener('abort', abandon);
      await sql.end({ timeout: 1 });
    }
    if (check) await this.retry(check);
    this.migrated = true;
  }

  /**
   * Repeats `work` through outages, until the signal (by default the service's) aborts. The work
   * must be safe to repeat after it has committed.
   */
  async retry<T>(work: (sql: Sql) => Promise<T>, signal = this.context.signal): Promise<T> {
    const result = await retry(() => work(this.pool), {
      signal,
      retryable: isPostgresOutage,
      onFailure: this.outage.failed,
    });
    this.outage.succeeded();
    return result;
  }

  private async probe(): Promise<string | undefined> {
    if (!this.migrated) return this.outage.problem ?? 'connecting';
    return this.pool`select 1`.then(() => undefined, errorMessage);
  }

  private connect(max: number, queryTimeoutS: number): Sql {
    const options = {
      max,
      connect_timeout: 5,
      query_timeout: queryTimeoutS,
      keep_alive: 10,
      backoff: (attempt: number) => Math.min(0.02 * 2 ** attempt, 0.5),
      connection: { application_name: `iroha-${this.context.name}` },
      onnotice: (notice: Notice) =>
        this.context.log.debug({ notice: notice.message }, 'postgres notice'),
    };
    const access = this.options.migrations === 'read-only' ? READ_ONLY : {};
    return connectPostgres(this.config, options, { ...SESSION_SETTINGS, ...access });
  }
}
