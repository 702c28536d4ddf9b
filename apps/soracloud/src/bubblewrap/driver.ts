import { mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { ifThere } from '@iroha-ts/planes';
import { errorMessage } from '@iroha-ts/platform';
import type { Driver, DriverContext, Replica, ReplicaSpec } from '../driver.js';
import { removeTree } from './guest-files.js';
import { type GuestUser, guestUser } from './guest-user.js';
import type { Machine, Places } from './layout.js';
import { inspectMachine } from './machine.js';
import type { BubblewrapSettings } from './settings.js';
import { startReplica } from './start-replica.js';

const NEEDS = 'it needs bubblewrap 0.8 or later, util-linux and user namespaces';
const PROBE_TIMEOUT_MS = 60_000;
const MIB = 2 ** 20;

function probeSpec(dir: string): ReplicaSpec {
  return {
    ...{ id: 'probe', service: 'probe', lease: 'probe', version: '0' },
    bundle: { digest: '', dir },
    command: ['true'],
    ...{ env: {}, files: [], port: 8080, volumes: [], stopGraceMs: 0 },
    limits: { cpuMillis: 1000, memoryBytes: 64 * MIB, scratchBytes: MIB, openFiles: 64, tasks: 8 },
    output: () => undefined,
  };
}

/** Keeps `volumes/<lease>/<volume>` for good, and `replicas/<id>` while a sandbox runs. */
export class BubblewrapDriver implements Driver {
  private readonly user: GuestUser;
  private readonly volumesDir: string;
  private readonly replicasDir: string;
  private machine: Machine | undefined;

  constructor(
    private readonly settings: BubblewrapSettings,
    private readonly context: Pick<DriverContext, 'dir' | 'privatePaths' | 'log'>,
  ) {
    this.user = guestUser(settings.user_id);
    this.volumesDir = join(context.dir, 'volumes');
    this.replicasDir = join(context.dir, 'replicas');
  }

  async open(): Promise<void> {
    const { dir, privatePaths } = this.context;
    await mkdir(dir, { recursive: true, mode: 0o700 });
    const machine = await inspectMachine(this.settings, [...privatePaths, dir]);
    try {
      await removeTree(this.user, this.replicasDir);
      const empty = await this.guestFolder(join(this.replicasDir, 'probe', 'bundle'));
      const signal = AbortSignal.timeout(PROBE_TIMEOUT_MS);
      const { message } = await (await this.run(probeSpec(empty), machine, signal)).exited;
      if (!message.endsWith('status 0')) throw new Error(message);
    } catch (error) {
      throw new Error(`no sandbox can be made (${NEEDS}): ${errorMessage(error)}`, {
        cause: error,
      });
    }
    this.machine = machine;
  }

  async start(spec: ReplicaSpec, signal: AbortSignal): Promise<Replica> {
    if (!this.machine) throw new Error('the driver is not open');
    return this.run(spec, this.machine, signal);
  }

  async leases(): Promise<string[]> {
    return (await ifThere(readdir(this.volumesDir))) ?? [];
  }

  release(lease: string): Promise<void> {
    return removeTree(this.user, join(this.volumesDir, lease));
  }

  private async run(spec: ReplicaSpec, machine: Machine, signal: AbortSignal): Promise<Replica> {
    const { user, settings, context } = this;
    const dir = join(this.replicasDir, spec.id);
    const tidy = (): Promise<void> =>
      removeTree(user, dir).catch((error: unknown) =>
        context.log.warn({ cause: errorMessage(error) }, "a replica's folder cannot be removed"),
      );
    try {
      const places = await this.makePlaces(spec, dir);
      const site = { machine, user, dir, places, watchIntervalMs: settings.watch_interval_ms };
      const replica = await startReplica(spec, site, signal);
      return Object.assign(replica, { exited: replica.exited.finally(tidy) });
    } catch (error) {
      await tidy();
      throw error;
    }
  }

  private async makePlaces({ lease, volumes }: ReplicaSpec, dir: string): Promise<Places> {
    const leased = [];
    for (const { name, isRoot } of volumes) {
      // A folder is never the root of one replica while another has it as a plain volume.
      const folder = join(this.volumesDir, lease, isRoot ? 'root' : `data-${name}`);
      leased.push({ name, isRoot, dir: await this.guestFolder(folder) });
    }
    const root = leased.find(({ isRoot }) => isRoot)?.dir;
    return {
      root: root ?? (await this.guestFolder(join(dir, 'root'))),
      scratch: await this.guestFolder(join(dir, 'tmp')),
      volumes: leased,
    };
  }

  private async guestFolder(dir: string): Promise<string> {
    await mkdir(dir, { recursive: true, mode: 0o700 });
    await this.user.give(dir);
    return dir;
  }
}
