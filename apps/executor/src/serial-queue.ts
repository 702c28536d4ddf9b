import { unavailable } from '@iroha-ts/platform';

/** Each may hold a whole block. Sumeragi makes one call at a time, so more are abandoned retries. */
const MAX_TASKS = 16;

/** Runs tasks one at a time, in order of arrival. */
export class SerialQueue {
  private last: Promise<unknown> = Promise.resolve();
  private tasks = 0;

  get isIdle(): boolean {
    return this.tasks === 0;
  }

  async run<T>(task: () => Promise<T>): Promise<T> {
    if (this.tasks >= MAX_TASKS) throw unavailable('executor', `${MAX_TASKS} calls are waiting`);
    this.tasks++;
    const result = this.last.then(task).finally(() => this.tasks--);
    this.last = result.catch(() => undefined);
    return result;
  }

  /** Resolves when the tasks added so far have ended. */
  async settled(): Promise<void> {
    await this.last;
  }
}
