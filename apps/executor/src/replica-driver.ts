import { GENESIS_HEIGHT } from '@iroha-ts/model';
import {
  OutageLog,
  requireSameChain,
  RpcError,
  type ServiceContext,
  sleep,
  unavailable,
} from '@iroha-ts/platform';
import { Replica, type ReplicaModules } from './replica.js';
import { restoreLedger } from './restore.js';
import { SerialQueue } from './serial-queue.js';
import { discardImport } from './state-import.js';

/** Covers an Apply that was lost, and a Sumeragi that died between its append and its Apply. */
const FOLLOW_INTERVAL_MS = 1000;
const RETRY_INTERVAL_MS = 200;

/** Loads the replica, keeps it following Kura, and lets one call at a time use it. */
export class ReplicaDriver {
  private readonly queue = new SerialQueue();
  private readonly kuraOutage: OutageLog;
  private replica: Replica | undefined;
  private hasCaughtUp = false;

  constructor(
    private readonly context: ServiceContext,
    private readonly modules: ReplicaModules,
  ) {
    this.kuraOutage = new OutageLog(context.log, 'kura');
    context.readiness.add('kura', () => this.kuraOutage.problem);
    context.readiness.add('state', () => {
      if (this.hasCaughtUp || modules.halt.isHalted) return undefined;
      return this.replica ? `catching up, at height ${this.replica.height}` : 'loading';
    });
  }

  /** Throws unless the stored state has been found to have its certified root, and is still trusted. */
  requireRestored(): Replica {
    this.modules.halt.throwIfHalted();
    if (!this.replica) throw unavailable('executor', 'it is loading its state');
    return this.replica;
  }

  /** Runs a call after those before it. Until the state is checked against Kura, it catches up first. */
  async use<T>(call: (replica: Replica) => Promise<T>): Promise<T> {
    const replica = this.requireRestored();
    return this.queue.run(async () => {
      this.modules.halt.throwIfHalted();
      this.context.signal.throwIfAborted();
      if (!this.hasCaughtUp) {
        await replica.catchUp();
        this.hasCaughtUp = true;
        this.context.log.info({ height: replica.height }, 'caught up with Kura');
      }
      return call(replica);
    });
  }

  /** Ends when the service drains or the executor halts. */
  async run(chain: string): Promise<void> {
    const { database, halt, signal, metrics } = this.modules;
    try {
      const replica = new Replica(await restoreLedger(database, halt, signal), this.modules);
      metrics.storedHeight.set(replica.height);
      // A snapshot may have been given up for block sync.
      if (replica.height > GENESIS_HEIGHT) await database.retry((sql) => sql.begin(discardImport));
      this.context.log.info({ height: replica.height }, 'restored the state');
      while (!signal.aborted) {
        const found = replica.context?.constants.chain;
        if (found !== undefined) requireSameChain(chain, found, "the executor's state");
        this.replica = replica;
        if (this.queue.isIdle || this.kuraOutage.problem !== undefined) await this.follow();
        await sleep(this.kuraOutage.problem ? RETRY_INTERVAL_MS : FOLLOW_INTERVAL_MS, signal);
      }
    } catch (error) {
      if (!halt.isHalted) throw error;
    } finally {
      await this.queue.settled();
    }
  }

  private async follow(): Promise<void> {
    try {
      await this.use((replica) => replica.catchUp());
      this.kuraOutage.succeeded();
    } catch (error) {
      const { halt, signal } = this.modules;
      if (halt.isHalted || signal.aborted || !(error instanceof RpcError)) throw error;
      this.kuraOutage.failed(error);
    }
  }
}
