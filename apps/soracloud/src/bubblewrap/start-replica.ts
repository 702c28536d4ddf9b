import { join } from 'node:path';
import { errorMessage } from '@iroha-ts/platform';
import type { Replica, ReplicaSpec } from '../driver.js';
import { Door } from './door.js';
import { clearMountPoints, DiskMeter } from './guest-files.js';
import type { GuestUser } from './guest-user.js';
import { type Machine, mountPointsOf, type Places, sandboxCommand } from './layout.js';
import { Sandbox } from './sandbox.js';
import { DiskWatch, type Quota, watchMemory } from './usage.js';

export interface Site {
  readonly machine: Machine;
  readonly user: GuestUser;
  /** The replica's own folder, of which the sandbox sees only what `places` names. */
  readonly dir: string;
  readonly places: Places;
  readonly watchIntervalMs: number;
}

/** How long a sandbox that cannot be measured has to turn out to have ended. */
const ENDING_MS = 1000;

function quotasOf({ volumes, limits }: ReplicaSpec, places: Places): Quota[] {
  const scratch = { what: '/tmp', dir: places.scratch, maxBytes: limits.scratchBytes };
  const leased = places.volumes.map(({ name, dir }, at) => ({
    what: `the volume ${name}`,
    dir,
    maxBytes: volumes[at]?.maxBytes ?? 0,
  }));
  return [scratch, ...leased];
}

/** Starts a sandbox, and keeps it within its limits until it ends. */
export async function startReplica(
  spec: ReplicaSpec,
  { machine, user, dir, places, watchIntervalMs }: Site,
  signal: AbortSignal,
): Promise<Replica> {
  const door = await Door.open(dir);
  const quotas = quotasOf(spec, places);
  const meter = new DiskMeter(
    user,
    quotas.map((quota) => quota.dir),
  );
  const disk = new DiskWatch(quotas, meter);
  const ended = new AbortController();
  const close = (): Promise<void> => {
    ended.abort();
    meter.close();
    return door.close().catch(() => undefined);
  };
  try {
    await disk.begin();
    await clearMountPoints(places.root, mountPointsOf(machine.view));
    const plan = { machine, spec, places, isFull: disk.wasFull };
    const command = await user.run(
      (reach) => sandboxCommand({ ...plan, reach }),
      join(dir, 'stage'),
    );
    const sandbox = await door.listen((fd) => new Sandbox(command, fd, spec.output));
    const pid = await awaitReady(sandbox, signal);

    const watch = { intervalMs: watchIntervalMs, signal: ended.signal };
    enforce(sandbox, watchMemory(pid, spec.limits.memoryBytes, watch));
    enforce(sandbox, disk.watch(watch));
    return {
      exited: sandbox.exited.finally(close),
      get isOutdated() {
        return disk.wasFull && !disk.isFull;
      },
      connect: (connecting) => door.connect(connecting),
      stop: (graceMs) => sandbox.stop(graceMs),
    };
  } catch (error) {
    await close();
    throw error;
  }
}

async function awaitReady(sandbox: Sandbox, signal: AbortSignal): Promise<number> {
  const kill = (): void => sandbox.kill();
  signal.addEventListener('abort', kill);
  if (signal.aborted) kill();
  try {
    const pid = await sandbox.ready;
    signal.throwIfAborted();
    return pid;
  } catch (error) {
    kill();
    await sandbox.exited;
    throw signal.aborted ? signal.reason : error;
  } finally {
    signal.removeEventListener('abort', kill);
  }
}

/** What cannot be watched does not run. */
function enforce(sandbox: Sandbox, breach: Promise<string | undefined>): void {
  breach.then(
    (message) => {
      if (message !== undefined) sandbox.kill({ reason: 'limit', message });
    },
    (error: unknown) => {
      const message = `what it uses cannot be measured: ${errorMessage(error)}`;
      setTimeout(() => sandbox.kill({ reason: 'limit', message }), ENDING_MS).unref();
    },
  );
}
