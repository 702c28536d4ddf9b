import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import postgres, { type Sql } from 'postgres';
import { errorCode } from '../errors.js';
import { LOOPBACK } from '../ports.js';
import type { Launched, ProcessTable } from '../processes/process-table.js';
import { type Backend, type Tenant, untilServing } from './backend.js';
import { dataPath, handOver, postgresAccount } from './postgres-account.js';
import { findPostgres } from './postgres-binaries.js';
import { initialiseCluster } from './postgres-cluster.js';

export interface PostgresOptions {
  /** Holds the log and the data. */
  readonly folder: string;
  readonly port: number;
  readonly superuserPassword: string;
  readonly tenants: readonly Tenant[];
}

/** Room for the pools of every service of a split peer. */
const CONNECTIONS_PER_TENANT = 50;
/**
 * What a server of its own would have. With less, a long load pushes the indexes out of memory, and
 * frequent checkpoints double the log. An idle network uses next to none of either.
 */
const BUFFER_MB_PER_TENANT = 256;
const LOG_MB_PER_TENANT = 1024;
const ORPHAN_RETRIES = 40;

export function postgresUrl(port: number, { name, password }: Tenant): string {
  return `postgres://${name}:${encodeURIComponent(password)}@${LOOPBACK}:${port}/${name}`;
}

/** A Postgres server with a database and a role for each tenant. */
export class PostgresServer implements Backend {
  readonly name = 'postgres';
  readonly port: number;
  readonly log: string;
  private readonly data: string;
  private readonly lock: string;
  private programs: string | undefined;

  constructor(
    private readonly processes: ProcessTable,
    private readonly options: PostgresOptions,
  ) {
    this.port = options.port;
    this.log = join(options.folder, 'postgres.log');
    this.data = join(options.folder, 'data');
    this.lock = join(this.data, 'postmaster.pid');
  }

  async checkBinary(): Promise<void> {
    await this.findPrograms();
  }

  async start(signal?: AbortSignal): Promise<void> {
    for (let attempt = 0; ; attempt++) {
      const launched = this.processes.find(this.name) ? undefined : await this.launch(signal);
      try {
        await untilServing(this, launched, signal);
        break;
      } catch (error) {
        // The children of a killed server take a moment to notice and leave its shared memory.
        const hasOrphans = launched?.output().includes('pre-existing shared memory') === true;
        if (!hasOrphans || attempt === ORPHAN_RETRIES) throw error;
        await sleep(250);
      }
    }
    await this.addTenants(this.options.tenants);
  }

  /** SIGINT is Postgres's fast shutdown; SIGTERM would wait for its clients to leave. */
  stop(): Promise<boolean> {
    return this.processes.stop(this.name, 'SIGINT');
  }

  /** Creates what is missing of each tenant's role and database, which no other role may open. */
  addTenants(tenants: readonly Tenant[]): Promise<void> {
    return this.asSuperuser('postgres', async (sql) => {
      for (const { name, password } of tenants) {
        const roles = await sql`select from pg_roles where rolname = ${name}`;
        if (roles.length === 0) {
          // CREATE ROLE takes no parameters, so the server does the quoting.
          const [quoted] = await sql<[{ statement: string }]>`
            select format('create role %I login password %L', ${name}::text, ${password}::text)
              as statement`;
          await sql.unsafe(quoted.statement);
        }
        const databases = await sql`select from pg_database where datname = ${name}`;
        if (databases.length === 0) {
          // The default passes every page of the template through the buffers and the log.
          await sql`create database ${sql(name)} owner ${sql(name)} strategy file_copy`;
        }
        await sql`revoke all on database ${sql(name)} from public`;
      }
    });
  }

  dropSchemas(tenant: Tenant, schemas: readonly string[]): Promise<void> {
    return this.asSuperuser(tenant.name, async (sql) => {
      await sql.begin(async (transaction) => {
        for (const schema of schemas) {
          await transaction`drop schema if exists ${transaction(schema)} cascade`;
        }
      });
    });
  }

  private async findPrograms(): Promise<string> {
    return (this.programs ??= await findPostgres(postgresAccount(this.data)));
  }

  private async launch(signal?: AbortSignal): Promise<Launched> {
    const programs = await this.findPrograms();
    const account = postgresAccount(this.data);
    const { superuserPassword, tenants } = this.options;
    if (!existsSync(this.data)) {
      await initialiseCluster(this.data, { programs, account, superuserPassword, signal });
    }
    handOver(this.data, account);
    const settings = {
      listen_addresses: LOOPBACK,
      port: this.port,
      unix_socket_directories: '',
      fsync: 'on',
      synchronous_commit: 'on',
      max_connections: CONNECTIONS_PER_TENANT * (tenants.length + 3),
      shared_buffers: `${BUFFER_MB_PER_TENANT * tenants.length}MB`,
      max_wal_size: `${LOG_MB_PER_TENANT * tenants.length}MB`,
      // Files in the data folder, unlike segments in /dev/shm, go away with the network.
      dynamic_shared_memory_type: 'mmap',
    };
    const flags = Object.entries(settings).flatMap(([key, value]) => ['-c', `${key}=${value}`]);
    return this.processes.launch(this.name, {
      command: join(programs, 'postgres'),
      args: ['-D', dataPath(this.data, account), ...flags],
      cwd: this.data,
      env: { LC_ALL: 'C', PG_GRANDPARENT_PID: this.stalePid() },
      log: this.log,
      ...account,
    });
  }

  /**
   * The pid in a lock file that a killed server left. Another process may have it by now, so
   * Postgres is told to disregard it. The file stays, because it also names the shared memory that
   * Postgres checks to be sure that no old child still writes.
   */
  private stalePid(): string | undefined {
    const pid = /^-?(\d+)$/.exec(this.readLock()[0] ?? '')?.[1];
    if (pid === undefined) rmSync(this.lock, { force: true });
    return pid;
  }

  /** The lock file's first line is the server's pid, and its eighth the server's state. */
  isServing(): Promise<boolean> {
    const lines = this.readLock();
    const running = this.processes.find(this.name);
    return Promise.resolve(Number(lines[0]) === running?.pid && lines[7]?.trim() === 'ready');
  }

  private readLock(): string[] {
    try {
      return readFileSync(this.lock, 'utf8').split('\n');
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return [];
      throw error;
    }
  }

  private async asSuperuser(database: string, action: (sql: Sql) => Promise<void>): Promise<void> {
    const sql = postgres({
      host: LOOPBACK,
      port: this.port,
      database,
      username: 'postgres',
      password: this.options.superuserPassword,
      ssl: false,
      max: 1,
      connect_timeout: 30,
      onnotice: () => undefined,
    });
    try {
      await action(sql);
    } finally {
      await sql.end({ timeout: 0 });
    }
  }
}
