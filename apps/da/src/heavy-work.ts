import { Worker } from 'node:worker_threads';
import { unavailable } from '@iroha-ts/platform';
import { refusal } from './refusals.js';
import type { JobCall, JobOutcome, Jobs } from './worker/jobs.js';

/** Runs jobs in a worker thread, which starts with the first and again after a crash. */
export class HeavyWork {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (outcome: JobOutcome | Error) => void>();
  private nextId = 0;

  async run<Name extends keyof Jobs>(
    name: Name,
    ...parameters: Parameters<Jobs[Name]>
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    const id = this.nextId++;
    const outcome = await new Promise<JobOutcome | Error>((resolve) => {
      (this.worker ??= this.start()).postMessage({ id, name, parameters } satisfies JobCall);
      this.waiting.set(id, resolve);
    });
    this.waiting.delete(id);
    if (outcome instanceof Error) throw outcome;
    const { result, failure } = outcome;
    if (!failure) return result as Awaited<ReturnType<Jobs[Name]>>;
    throw failure.code ? refusal(failure.code, failure.message) : new Error(failure.message);
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
  }

  private start(): Worker {
    const worker = new Worker(new URL('../bin/worker.js', import.meta.url));
    let cause = 'its worker stopped';
    worker.on('message', (outcome: JobOutcome) => this.waiting.get(outcome.id)?.(outcome));
    worker.on('error', (error) => (cause = `its worker failed: ${error.message}`));
    worker.on('exit', () => {
      this.worker = undefined;
      for (const settle of this.waiting.values()) settle(unavailable('da', cause));
    });
    return worker;
  }
}
