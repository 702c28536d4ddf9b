import type { Hash } from '@iroha-ts/crypto';
import {
  errorMessage,
  isUnavailable,
  OutageLog,
  retry,
  type ServiceContext,
  sleep,
} from '@iroha-ts/platform';
import { NatsError } from 'nats';
import { inBackground } from '../background.js';
import type { ChainServices } from '../chain/chain-services.js';
import type { Chain, CommittedBlock } from '../chain/chain.js';
import type { Intake } from './intake.js';
import type { Journal } from './journal.js';
import type { SettlementStore } from './settlement-store.js';
import type { QueuedTransaction, Settlement } from './transaction-queue.js';

const TRIM_INTERVAL_MS = 2000;

/** Keeps the queue in step with the chain and the journal, so that no accepted transaction is lost. */
export class QueueUpkeep {
  constructor(
    private readonly context: ServiceContext,
    chain: Chain,
    private readonly intake: Intake,
    private readonly journal: Journal,
    private readonly settlements: SettlementStore,
  ) {
    chain.onBlock((block) => this.noteBlock(block));
  }

  /** Rebuilds the queue after a start. This process must commit nothing meanwhile. */
  async restore(services: ChainServices): Promise<void> {
    const { queue, earlier } = this.intake;
    inBackground(this.context, earlier.load());
    const outage = new OutageLog(this.context.log, 'the queue journal');
    const journalled = await retry(() => this.readJournal(), {
      signal: this.context.signal,
      retryable: (error) => isUnavailable(error) || error instanceof NatsError,
      onFailure: outage.failed,
    });
    outage.succeeded();
    const committedAs = await services.committedHashes(journalled);
    const settled: Settlement[] = [];
    for (const entry of journalled) {
      const { hash, payloadDigest, expiresAtMs } = entry;
      const committed = committedAs.get(payloadDigest);
      if (committed === hash) continue;
      const refusal = queue.refusalOfPayload(payloadDigest, expiresAtMs);
      if (committed !== undefined) settled.push({ ...entry, outcome: 'superseded' });
      else if (refusal === 'expired') settled.push({ ...entry, outcome: 'expired' });
      else if (refusal === undefined) queue.add(entry);
    }
    await this.settlements.record(settled);
    if (queue.size > 0) this.context.log.info({ transactions: queue.size }, 'restored the queue');
  }

  /** Trims the journal until the service stops. */
  async run(): Promise<void> {
    const { signal, log } = this.context;
    while (!signal.aborted) {
      await this.journal.trim(this.intake.queue.values()).catch((error: unknown) => {
        log.debug({ cause: errorMessage(error) }, 'the journal could not be trimmed');
      });
      await sleep(TRIM_INTERVAL_MS, signal);
    }
  }

  private async readJournal(): Promise<QueuedTransaction[]> {
    const entries = new Map<Hash, QueuedTransaction>();
    for await (const { sequence, envelopes } of this.journal.takeOver()) {
      for (const envelope of envelopes) {
        const entry = this.intake.reopen(envelope);
        entry.journalSequence = sequence;
        entries.set(entry.hash, entry);
      }
    }
    return [...entries.values()];
  }

  private async noteBlock({ header, report }: CommittedBlock): Promise<void> {
    const { queue } = this.intake;
    const settled = queue.noteBlock(report, header.creation_time_ms);
    await this.settlements.record(settled);
    for (const { hash } of settled) queue.remove(hash);
  }
}
