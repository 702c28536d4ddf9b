import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type Backend,
  type NatsAccess,
  natsAccess,
  NatsServer,
  PostgresServer,
  postgresUrl,
  ProcessTable,
  reservePorts,
  type Tenant,
} from '@iroha-ts/localnet/backends';
import { copyClusterTemplate, SUPERUSER_PASSWORD } from './cluster-template.js';

const NATS_ACCOUNTS = 64;

/** Faults for one server. It keeps its port and its data through all of them. */
export interface ServerControl {
  stop(): Promise<void>;
  kill(): Promise<void>;
  start(): Promise<void>;
  /** SIGKILL, then a start. */
  restart(): Promise<void>;
}

export interface Backends {
  readonly postgresUrl: string;
  readonly nats: NatsAccess;
  readonly postgresServer: ServerControl;
  readonly natsServer: ServerControl;
  /** The URL of a new, empty database with a role of its own. */
  createDatabase(): Promise<string>;
  /** An account that nobody has used, with its own subjects and streams. */
  createNatsAccount(): NatsAccess;
  /** Ends both servers and deletes their data. */
  stop(): Promise<void>;
}

function newTenant(index: number): Tenant {
  return { name: `test${index}`, password: `p${randomUUID()}` };
}

function controlOf(server: Backend, processes: ProcessTable): ServerControl {
  const kill = async (): Promise<void> => {
    await processes.kill(server.name);
  };
  return {
    stop: async () => {
      await server.stop();
    },
    kill,
    start: () => server.start(),
    restart: () => kill().then(() => server.start()),
  };
}

/** A real Postgres and a real NATS, set up as in a local network, in a temporary folder. */
export async function startBackends(): Promise<Backends> {
  const folder = mkdtempSync(join(tmpdir(), 'iroha-backends-'));
  const ports = await reservePorts(2);
  const processes = new ProcessTable(join(folder, 'run'), { detached: false });
  const first = newTenant(0);
  const spareAccounts = Array.from({ length: NATS_ACCOUNTS }, (_, index) => newTenant(index + 1));
  const postgres = new PostgresServer(processes, {
    folder: join(folder, 'postgres'),
    port: ports.first,
    superuserPassword: SUPERUSER_PASSWORD,
    tenants: [first],
  });
  const nats = new NatsServer(processes, {
    folder: join(folder, 'nats'),
    port: ports.first + 1,
    tenants: [first, ...spareAccounts],
  });
  const stop = async (): Promise<void> => {
    await Promise.all([postgres.stop(), nats.stop()]);
    ports.release();
    rmSync(folder, { recursive: true, force: true });
  };
  try {
    await nats.start();
    await copyClusterTemplate(join(folder, 'postgres'));
    await postgres.start();
  } catch (error) {
    await stop();
    throw error;
  }

  let databases = 0;
  return {
    postgresUrl: postgresUrl(postgres.port, first),
    nats: natsAccess(nats.port, first),
    postgresServer: controlOf(postgres, processes),
    natsServer: controlOf(nats, processes),
    async createDatabase() {
      const tenant = newTenant(++databases);
      await postgres.addTenants([tenant]);
      return postgresUrl(postgres.port, tenant);
    },
    createNatsAccount() {
      const tenant = spareAccounts.shift();
      if (tenant === undefined) throw new Error(`all ${NATS_ACCOUNTS} NATS accounts are used`);
      return natsAccess(nats.port, tenant);
    },
    stop,
  };
}
