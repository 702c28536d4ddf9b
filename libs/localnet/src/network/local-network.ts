import { join, resolve } from 'node:path';
import type { Backend, Tenant } from '../backends/backend.js';
import { NatsServer } from '../backends/nats-server.js';
import { PostgresServer } from '../backends/postgres-server.js';
import { LocalnetError } from '../errors.js';
import { requireFreePort } from '../ports.js';
import { withFolderLock } from '../processes/folder-lock.js';
import { ProcessTable } from '../processes/process-table.js';
import { peerName, type PeerProcess, peerProcesses, SERVICES } from './peer-processes.js';
import { type PeerSecrets, readSavedNetwork, type SavedNetwork } from './saved-network.js';
import { backendPorts } from './shape.js';
import { selectProcesses } from './targets.js';

/** Some of a network's processes. */
export interface Selection {
  readonly backends: readonly Backend[];
  readonly peers: readonly PeerProcess[];
}

const RUN_FOLDER = 'run';

/** Commands that start processes or change the folder take turns. */
export function withNetworkLock<T>(
  dir: string,
  action: () => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  return withFolderLock(join(dir, RUN_FOLDER, 'lock'), action, signal);
}

/** A network's folder, and the processes that belong to it whether they run or not. */
export class LocalNetwork implements Selection {
  readonly processes: ProcessTable;
  readonly postgres: PostgresServer;
  readonly nats: NatsServer;
  readonly backends: readonly Backend[];
  readonly peers: readonly PeerProcess[];

  constructor(
    readonly dir: string,
    readonly saved: SavedNetwork,
  ) {
    const ports = backendPorts(saved.shape);
    this.processes = new ProcessTable(join(dir, RUN_FOLDER), { detached: true });
    this.postgres = new PostgresServer(this.processes, {
      folder: join(dir, 'postgres'),
      port: ports.postgres,
      superuserPassword: saved.superuserPassword,
      tenants: this.tenants('postgres'),
    });
    this.nats = new NatsServer(this.processes, {
      folder: join(dir, 'nats'),
      port: ports.nats,
      tenants: this.tenants('nats'),
    });
    this.backends = [this.nats, this.postgres];
    this.peers = peerProcesses(saved.shape, saved.split);
  }

  static open(dir: string): LocalNetwork {
    const path = resolve(dir);
    const saved = readSavedNetwork(path);
    if (saved !== undefined) return new LocalNetwork(path, saved);
    throw new LocalnetError('bad_folder', `${path} holds no local network; give its --dir`);
  }

  tenant(peer: string, backend: keyof PeerSecrets): Tenant {
    const tenant = this.tenants(backend).find(({ name }) => name === peer);
    if (tenant === undefined) throw new LocalnetError('bad_target', `there is no ${peer}`);
    return tenant;
  }

  /** What `postgres`, `nats`, `peer2` or `peer2/executor` names. */
  select(target: string): Selection {
    const backends = this.backends.filter(({ name }) => name === target);
    return { backends, peers: backends.length > 0 ? [] : selectProcesses(this.peers, target) };
  }

  isRunning(name: string): boolean {
    return this.processes.find(name) !== undefined;
  }

  notRunning({ backends, peers }: Selection): Selection {
    const isStopped = ({ name }: { name: string }): boolean => !this.isRunning(name);
    return { backends: backends.filter(isStopped), peers: peers.filter(isStopped) };
  }

  async requireFreePorts({ backends, peers }: Selection, advice: string): Promise<void> {
    for (const { name, ports } of peers) {
      for (const port of ports) await requireFreePort(port, name, advice);
    }
    for (const { name, port } of backends) await requireFreePort(port, name, advice);
  }

  /** Drains each process before those that it calls. Gives the names of those that were running. */
  async stop({ backends, peers }: Selection): Promise<string[]> {
    const running = namesOf({ backends, peers }).filter((name) => this.isRunning(name));
    const outcomes: PromiseSettledResult<boolean>[] = [];
    for (const service of SERVICES) {
      const stage = peers.filter(
        ({ program }) => (program === 'irohad' ? 'sumeragi' : program) === service,
      );
      outcomes.push(
        ...(await Promise.allSettled(stage.map(({ name }) => this.processes.stop(name)))),
      );
    }
    outcomes.push(...(await Promise.allSettled(backends.map((backend) => backend.stop()))));
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    return running;
  }

  private tenants(backend: keyof PeerSecrets): Tenant[] {
    return this.saved.passwords.map((passwords, index) => ({
      name: peerName(index),
      password: passwords[backend],
    }));
  }
}

export function namesOf({ backends, peers }: Selection): string[] {
  return [...backends, ...peers].map(({ name }) => name);
}
