import { connect } from 'node:net';
import { join } from 'node:path';
import { LOOPBACK } from '../ports.js';
import { writePrivateJson } from '../private-files.js';
import type { Launched, ProcessTable } from '../processes/process-table.js';
import { type Backend, type Tenant, untilServing } from './backend.js';
import { findNatsServer } from './nats-binary.js';

export interface NatsOptions {
  /** Holds the configuration, the log and the streams. */
  readonly folder: string;
  readonly port: number;
  readonly tenants: readonly Tenant[];
}

export interface NatsAccess {
  readonly url: string;
  readonly user: string;
  readonly password: string;
}

const MAX_PAYLOAD_BYTES = 16 * 1024 * 1024;

export function natsAccess(port: number, tenant: Tenant): NatsAccess {
  return { url: `nats://${LOOPBACK}:${port}`, user: tenant.name, password: tenant.password };
}

/** The server greets its first client only after JetStream has recovered its streams. */
function greets(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect({ host: LOOPBACK, port, timeout: 2000 });
    const answer = (greeted: boolean): void => {
      socket.destroy();
      resolve(greeted);
    };
    socket.once('data', (data) => answer(data.toString().startsWith('INFO ')));
    for (const event of ['error', 'timeout', 'close']) socket.on(event, () => answer(false));
  });
}

/** A NATS server with JetStream, and an account for each tenant. */
export class NatsServer implements Backend {
  readonly name = 'nats';
  readonly port: number;
  readonly log: string;
  private binary: string | undefined;

  constructor(
    private readonly processes: ProcessTable,
    private readonly options: NatsOptions,
  ) {
    this.port = options.port;
    this.log = join(options.folder, 'nats.log');
  }

  async checkBinary(signal?: AbortSignal): Promise<void> {
    await this.findBinary(signal);
  }

  async start(signal?: AbortSignal): Promise<void> {
    const launched = this.processes.find(this.name) ? undefined : await this.launch(signal);
    await untilServing(this, launched, signal);
  }

  isServing(): Promise<boolean> {
    return greets(this.port);
  }

  stop(): Promise<boolean> {
    return this.processes.stop(this.name, 'SIGINT');
  }

  private async findBinary(signal?: AbortSignal): Promise<string> {
    return (this.binary ??= await findNatsServer({ signal }));
  }

  private async launch(signal?: AbortSignal): Promise<Launched> {
    const command = await this.findBinary(signal);
    const { folder, port, tenants } = this.options;
    const accounts = tenants.map(({ name, password }): [string, unknown] => [
      name,
      { jetstream: 'enabled', users: [{ user: name, password }] },
    ]);
    writePrivateJson(join(folder, 'nats.conf'), {
      listen: `${LOOPBACK}:${port}`,
      max_payload: MAX_PAYLOAD_BYTES,
      // Without `always`, an acknowledged write may wait two minutes for its fsync.
      jetstream: { store_dir: 'data', sync_interval: 'always' },
      accounts: Object.fromEntries(accounts),
    });
    const args = ['--config', 'nats.conf'];
    const { log } = this;
    return this.processes.launch(this.name, { command, args, cwd: folder, env: process.env, log });
  }
}
