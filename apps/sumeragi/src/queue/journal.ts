import { bytes, CodecError, defineFrame, vec } from '@iroha-ts/codec';
import { Subjects } from '@iroha-ts/contracts';
import type { TransactionEnvelope } from '@iroha-ts/model';
import {
  Batcher,
  ConfigError,
  errorMessage,
  FatalError,
  isReconnecting,
  unavailable,
} from '@iroha-ts/platform';
import { DiscardPolicy, type NatsConnection, NatsError, StorageType, type StreamAPI } from 'nats';
import type { QueuedTransaction } from './transaction-queue.js';

const STREAM = 'IROHA_QUEUE';
const JournalBatch = defineFrame('iroha_ts::v1::JournalBatch', vec(bytes), 'compact');

const TIMEOUT_MS = 10_000;
/** Room for the message's headers and frame. */
const MESSAGE_OVERHEAD_BYTES = 1024;
const ENVELOPE_OVERHEAD_BYTES = 16;
const BATCH_BYTES = 4 * 1024 * 1024;
const MAX_WAITING_BYTES = 64 * 1024 * 1024;
const NO_MESSAGE_FOUND = 10037;
const STREAM_NOT_FOUND = 10059;

export type WriteObserver = (outcome: 'ok' | 'error', elapsedMs: number) => void;

/**
 * The accepted transactions, in a JetStream stream that is synced before each acknowledgement.
 *
 * Every write names the sequence number that it expects to follow. A new process writes an empty
 * batch before it reads the stream, so an old one cannot add what the new one would never see.
 */
export class Journal {
  /** The largest envelope that fits the server's `max_payload`. */
  readonly maxEnvelopeBytes: number;
  private readonly batcher: Batcher<QueuedTransaction, undefined>;
  /** Unknown at first and after a failed write. */
  private lastSequence: number | undefined;
  private trimmedBelow = 0;

  /** @param checkFence rejects if another process has taken this peer's place */
  constructor(
    private readonly nats: NatsConnection,
    private readonly checkFence: () => Promise<void>,
    private readonly onWrite?: WriteObserver,
  ) {
    const { version = '0.0', max_payload = 0 } = nats.info ?? {};
    const [major = 0, minor = 0] = version.split('.').map(Number);
    if (major < 2 || (major === 2 && minor < 10)) {
      throw new ConfigError(`NATS ${version} cannot sync each write; 2.10 or later is needed`);
    }
    const messageBytes = max_payload - MESSAGE_OVERHEAD_BYTES;
    this.maxEnvelopeBytes = messageBytes - ENVELOPE_OVERHEAD_BYTES;
    this.batcher = new Batcher({
      flush: (transactions) => this.write(transactions),
      maxItems: 65_536,
      maxBytes: MAX_WAITING_BYTES,
      maxBatchBytes: Math.min(BATCH_BYTES, messageBytes),
    });
  }

  /** How many transactions are not on disk yet. */
  get waiting(): number {
    return this.batcher.size;
  }

  hasRoom(envelope: TransactionEnvelope): boolean {
    return this.batcher.hasRoom(envelope.length + ENVELOPE_OVERHEAD_BYTES);
  }

  /** Resolves once the transaction is on disk and has its `journalSequence`. */
  append(transaction: QueuedTransaction): Promise<undefined> {
    // Torii would give up before the write timed out, and blame Sumeragi.
    if (isReconnecting(this.nats))
      return Promise.reject(unavailable('nats', 'the connection was lost'));
    return this.batcher.add(transaction, transaction.envelope.length + ENVELOPE_OVERHEAD_BYTES);
  }

  /** Takes the stream over, and gives what it holds, oldest first. */
  async *takeOver(): AsyncGenerator<{
    sequence: number;
    envelopes: readonly TransactionEnvelope[];
  }> {
    const { streams } = await this.nats.jetstreamManager({ timeout: TIMEOUT_MS });
    await requireKnownFormat(streams);
    await this.write([]);
    const { first_seq, last_seq } = (await streams.info(STREAM)).state;
    for (let sequence = first_seq; sequence < last_seq; sequence += 1) {
      const message = await streams
        .getMessage(STREAM, { seq: sequence })
        .catch((error: unknown) => {
          // The process before this one may still have been trimming.
          if (error instanceof NatsError && error.api_error?.err_code === NO_MESSAGE_FOUND)
            return null;
          throw error;
        });
      if (message) yield { sequence, envelopes: JournalBatch.decode(message.data) };
    }
  }

  /** Deletes the messages before the oldest one that holds a queued transaction. */
  async trim(queued: Iterable<QueuedTransaction>): Promise<void> {
    if (this.lastSequence === undefined) return;
    let keepFrom = this.lastSequence + 1;
    for (const { journalSequence = Infinity } of queued)
      keepFrom = Math.min(keepFrom, journalSequence);
    if (keepFrom <= Math.max(this.trimmedBelow, 1)) return;
    const { streams } = await this.nats.jetstreamManager({ timeout: TIMEOUT_MS, checkAPI: false });
    await streams.purge(STREAM, { seq: keepFrom });
    this.trimmedBelow = keepFrom;
  }

  private async write(transactions: readonly QueuedTransaction[]): Promise<undefined[]> {
    const batch = JournalBatch.encode(transactions.map(({ envelope }) => envelope));
    const startMs = performance.now();
    try {
      const lastSequence = this.lastSequence ?? (await this.findEnd());
      this.lastSequence = lastSequence;
      const { seq } = await this.nats
        .jetstream({ timeout: TIMEOUT_MS })
        .publish(Subjects.queueJournal, batch, { expect: { lastSequence } });
      this.lastSequence = seq;
      for (const transaction of transactions) transaction.journalSequence ??= seq;
      this.onWrite?.('ok', performance.now() - startMs);
      return transactions.map(() => undefined);
    } catch (error) {
      this.lastSequence = undefined;
      this.onWrite?.('error', performance.now() - startMs);
      if (error instanceof FatalError) throw unavailable('sumeragi', error.message);
      throw error instanceof NatsError ? unavailable('nats', errorMessage(error)) : error;
    }
  }

  /** The fence is checked last: if the end includes a successor's mark, the check fails. */
  private async findEnd(): Promise<number> {
    const { streams } = await this.nats.jetstreamManager({ timeout: TIMEOUT_MS });
    const exists = (await streams.names(Subjects.queueJournal).next()).includes(STREAM);
    const { state } = await (exists
      ? streams.info(STREAM)
      : streams.add({
          name: STREAM,
          subjects: [Subjects.queueJournal],
          storage: StorageType.File,
          discard: DiscardPolicy.New,
        }));
    await this.checkFence();
    this.trimmedBelow = 0;
    return state.last_seq;
  }
}

/** A later release writes when it starts, so if it has used the stream, the last message is its own. */
async function requireKnownFormat(streams: StreamAPI): Promise<void> {
  try {
    const { data } = await streams.getMessage(STREAM, { last_by_subj: Subjects.queueJournal });
    JournalBatch.decode(data);
  } catch (error) {
    if (error instanceof CodecError && error.code === 'wrong_schema') {
      throw new ConfigError(
        `the NATS stream ${STREAM} has the format of a later release: run the release that wrote it`,
      );
    }
    const code = error instanceof NatsError ? error.api_error?.err_code : undefined;
    if (code !== NO_MESSAGE_FOUND && code !== STREAM_NOT_FOUND) throw error;
  }
}
