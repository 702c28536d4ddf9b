import { sleep } from '@iroha-ts/platform';
import type { Replica } from '../driver.js';
import type { HostMetrics } from '../metrics.js';
import type { Line } from '../traffic/exchange.js';
import { Bell } from './bell.js';
import { checkHealth } from './health.js';
import type { Recipe } from './recipe.js';

export interface Fault {
  readonly reason: keyof HostMetrics['exits'];
  readonly message: string;
  /** Whether it ends a candidate's trial at once. */
  readonly isFinal?: boolean;
}

const FIRST_CHECK_MS = 50;
const MAX_START_CHECK_MS = 500;
/** In a row, by a replica that has been healthy. */
const MAX_FAILED_CHECKS = 3;

/** One process of a replica: its health, and the requests that it is answering. */
export class Instance {
  /** Why it ended, whether or not it was asked to. */
  readonly ended: Promise<Fault>;
  /** When it was first told to drain or stop. */
  retiredAtMs: number | undefined;
  private readonly life = new AbortController();
  private readonly idle = new Bell();
  private requests = 0;
  private verdict: Fault | undefined;

  constructor(
    private readonly replica: Replica,
    readonly recipe: Recipe,
    private readonly healthIntervalMs: number,
  ) {
    this.ended = replica.exited.then((exit) => {
      this.life.abort();
      return this.verdict ?? exit;
    });
  }

  get isOutdated(): boolean {
    return this.replica.isOutdated === true;
  }

  /** Whether it became healthy in its grace, and stayed so for `windowMs`. If not, it is ending. */
  async prove(windowMs: number): Promise<boolean> {
    const { signal } = this.life;
    const { startGraceMs } = this.recipe;
    const deadlineMs = performance.now() + startGraceMs;
    for (let pauseMs = FIRST_CHECK_MS; ; pauseMs = Math.min(1.5 * pauseMs, MAX_START_CHECK_MS)) {
      await sleep(pauseMs, signal);
      const problem = await this.check();
      if (problem === undefined) break;
      if (performance.now() >= deadlineMs || signal.aborted) {
        return this.condemn(`it was not healthy within ${startGraceMs / 1000} s: ${problem}`, true);
      }
    }
    for (const endMs = performance.now() + windowMs; performance.now() < endMs;) {
      await sleep(Math.min(this.healthIntervalMs, endMs - performance.now()), signal);
      const problem = await this.check();
      if (problem !== undefined) return this.condemn(`it did not stay healthy: ${problem}`);
    }
    return !signal.aborted;
  }

  /** Checks it until it ends or is retired, and ends it if it stops being healthy. */
  async watch(): Promise<void> {
    const { signal } = this.life;
    const isOver = (): boolean => signal.aborted || this.retiredAtMs !== undefined;
    for (let failures = 0; ;) {
      await sleep(this.healthIntervalMs, signal);
      const problem = isOver() ? undefined : await this.check();
      if (isOver()) return;
      failures = problem === undefined ? 0 : failures + 1;
      if (failures >= MAX_FAILED_CHECKS) this.condemn(`it failed its health checks: ${problem}`);
    }
  }

  async connect(signal: AbortSignal): Promise<Line | undefined> {
    if (this.verdict || this.life.signal.aborted) return undefined;
    this.requests++;
    const finish = (): void => {
      if (--this.requests === 0) this.idle.ring();
    };
    try {
      const connection = await this.replica.connect(signal);
      if (connection.destroyed) throw new Error('it closed the connection');
      connection.on('error', () => undefined).once('close', finish);
      return { connection, version: this.recipe.spec.version };
    } catch {
      finish();
      return undefined;
    }
  }

  /** Stops it once its requests have ended, or after `timeoutMs`. It must be given no more. */
  async drain(timeoutMs: number): Promise<void> {
    this.retiredAtMs ??= performance.now();
    await this.idle.until(() => this.requests === 0, this.life.signal, timeoutMs);
    await this.stop(this.recipe.spec.stopGraceMs);
  }

  async stop(graceMs: number): Promise<void> {
    this.retiredAtMs ??= performance.now();
    await this.replica.stop(Math.min(graceMs, this.recipe.spec.stopGraceMs));
    await this.ended;
  }

  private check(): Promise<string | undefined> {
    return checkHealth(this.replica, this.recipe);
  }

  /** One that has ended meanwhile keeps its own reason. */
  private condemn(message: string, isFinal = false): false {
    if (this.life.signal.aborted) return false;
    this.verdict = { reason: 'unhealthy', message, isFinal };
    void this.stop(Infinity);
    return false;
  }
}
