import { setTimeout as sleep } from 'node:timers/promises';
import { LocalnetError } from '../errors.js';
import type { Launched } from '../processes/process-table.js';

/** One peer's database and role in Postgres, or its account and user in NATS. */
export interface Tenant {
  readonly name: string;
  readonly password: string;
}

/** A server that every peer of a local network keeps its own data in. */
export interface Backend {
  readonly name: 'postgres' | 'nats';
  readonly port: number;
  readonly log: string;
  /** Fails with one clear line unless the server's program can be run. */
  checkBinary(signal?: AbortSignal): Promise<void>;
  /** Starts the server unless it runs, and resolves once every tenant can use it. */
  start(signal?: AbortSignal): Promise<void>;
  isServing(): Promise<boolean>;
  /** Resolves to whether it was running. */
  stop(): Promise<boolean>;
}

const START_TIMEOUT_MS = 120_000;

/** Resolves once the server serves, and fails as soon as the process ends. */
export async function untilServing(
  backend: Backend,
  launched: Launched | undefined,
  signal?: AbortSignal,
): Promise<void> {
  const deadline = performance.now() + START_TIMEOUT_MS;
  while (!(await backend.isServing())) {
    signal?.throwIfAborted();
    const failure = launched?.failure();
    if (failure !== undefined) throw failure;
    if (performance.now() > deadline) {
      throw new LocalnetError(
        'start_failed',
        `${backend.name} does not answer (see ${backend.log})`,
      );
    }
    await sleep(40);
  }
}
