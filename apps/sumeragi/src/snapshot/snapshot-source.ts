import { encodeNorito } from '@iroha-ts/codec';
import { PeerFault } from '../network/peer-fault.js';
import { SnapshotAnswer, type SnapshotQuery, type SnapshotRefusal } from './snapshot-message.js';

/** Gives undefined when no answer comes in time. */
export type Exchange = (
  query: SnapshotQuery,
  timeoutMs: number,
) => Promise<SnapshotAnswer | undefined>;

export type AnswerOf<Kind extends SnapshotQuery['kind']> = Extract<
  SnapshotAnswer,
  { kind: Kind }
>['value'];

const FIRST_PATIENCE_MS = 15_000;
const MAX_PATIENCE_MS = 180_000;
/** 128 KiB a second. */
const MIN_BYTES_PER_MS = 131;

const REASONS: Record<SnapshotRefusal, string> = {
  at_genesis: 'it is still at genesis',
  busy: 'it is serving other snapshots',
  not_kept: 'it does not keep all the blocks that are needed',
  unavailable: 'its Kura or executor did not answer',
};

/** A source could not serve, and may well be honest. */
export class SourceUnavailable extends Error {}

/**
 * One peer that a snapshot is asked of. Waiting for it uses up patience, and only bytes earn more,
 * so it cannot hold a newcomer by answering just before each timeout.
 */
export class SnapshotSource {
  private patienceMs = FIRST_PATIENCE_MS;

  constructor(private readonly exchange: Exchange) {}

  /** Throws a `PeerFault` or `SourceUnavailable`. */
  async ask<Query extends SnapshotQuery>(query: Query): Promise<AnswerOf<Query['kind']>> {
    const startedMs = performance.now();
    const answer = this.patienceMs > 0 ? await this.exchange(query, this.patienceMs) : undefined;
    if (!answer) throw new PeerFault('stalled', `it was too slow to answer a ${query.kind} query`);
    if (answer.kind === 'Refused') throw new SourceUnavailable(REASONS[answer.value]);
    if (answer.kind !== query.kind) {
      throw new PeerFault('bad_snapshot', `it answered a ${query.kind} query with ${answer.kind}`);
    }
    const earnedMs = encodeNorito(SnapshotAnswer, answer, 'compact').length / MIN_BYTES_PER_MS;
    const waitedMs = performance.now() - startedMs;
    this.patienceMs = Math.min(MAX_PATIENCE_MS, this.patienceMs - waitedMs + earnedMs);
    return answer.value as AnswerOf<Query['kind']>;
  }
}
