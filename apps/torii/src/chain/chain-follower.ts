import type { ChainState } from '@iroha-ts/contracts';
import { type ChainContext, ChainContextFrame } from '@iroha-ts/model';
import { type ExecutorRpc, HttpError } from '@iroha-ts/platform';
import { CALL, coalesced } from '../neighbours.js';

/** The newest state that the executor has stored. */
export interface ReadableChain extends Omit<ChainState, 'context'> {
  /** Undefined before genesis. */
  readonly context: ChainContext | undefined;
}

/** Torii's copy of the readable height and of the rules that govern the next one. */
export class ChainFollower {
  /** Asks the executor, and wakes those who wait if the height has changed. */
  readonly refresh = coalesced(() => this.fetch());
  private known: ReadableChain | undefined;
  private readonly sleepers = new Set<() => void>();

  constructor(
    private readonly executor: ExecutorRpc,
    /** Sees each new state before anyone else, and may refuse it by throwing. */
    private readonly onChange: (next: ReadableChain, previous: ReadableChain | undefined) => void,
  ) {}

  /** The last height known to be readable. The executor may be further on. */
  get height(): number {
    return this.known?.height ?? 0;
  }

  get context(): ChainContext | undefined {
    return this.known?.context;
  }

  /** The context, fetched if need be. A 503 before genesis. */
  async requireContext(): Promise<ChainContext> {
    const context = this.context ?? (await this.refresh()).context;
    if (context) return context;
    const message = 'sumeragi has not committed the genesis block yet; try again shortly';
    const details = { service: 'sumeragi' };
    throw new HttpError(503, 'service_unavailable', message, details, { 'retry-after': '1' });
  }

  /** Resolves when the height is no longer `height`, after the timeout, or at `wakeAll`. */
  changeFrom(height: number, timeoutMs: number): Promise<void> {
    if (this.height !== height) return Promise.resolve();
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.sleepers.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, timeoutMs);
      this.sleepers.add(wake);
    });
  }

  wakeAll(): void {
    for (const wake of this.sleepers) wake();
  }

  private async fetch(): Promise<ReadableChain> {
    const state = await this.executor.getChainState({}, CALL);
    if (state.height === this.known?.height) return this.known;
    const context = state.height === 0 ? undefined : ChainContextFrame.decode(state.context);
    const next = { ...state, context };
    this.onChange(next, this.known);
    this.known = next;
    this.wakeAll();
    return next;
  }
}
