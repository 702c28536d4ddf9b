import type { ConfigSource } from '../config/config-source.js';
import type { LogLevel } from '../log-level.js';
import type { Logger } from '../logger.js';

/** Starts and drains in its place among a process's services, but has no listener there. */
export interface Companion {
  readonly name: string;
  /** Throws a `ConfigError` for bad settings. */
  check(source: ConfigSource): void;
  /** Ends soon after the signal aborts. Its failure is logged, and stops nothing else. */
  run(log: Logger, signal: AbortSignal): Promise<void>;
}

export class HostedCompanion {
  private readonly stopping = new AbortController();
  private running: Promise<void> | undefined;

  constructor(
    private readonly companion: Companion,
    private readonly logLevel: LogLevel,
  ) {}

  run(): void {
    const log = this.logLevel.loggerOf(this.companion.name);
    this.running = this.companion
      .run(log, this.stopping.signal)
      .catch((error: unknown) => log.error({ err: error }, 'failed'));
  }

  async stop(): Promise<boolean> {
    this.stopping.abort();
    await this.running;
    return true;
  }
}
