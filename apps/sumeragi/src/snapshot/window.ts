// The window: the blocks that may hold a payload which has not expired at the snapshot's time.
import type { StoredBlock } from '@iroha-ts/contracts';
import type { Hash, HashFunction } from '@iroha-ts/crypto';
import {
  type BlockCommit,
  BlockCommitFrame,
  blockHash,
  type BlockReport,
  BlockReportFrame,
  type ChainConstants,
  GENESIS_HEIGHT,
  outcomesRoot,
  PARAMETER_BOUNDS,
  resultHash,
} from '@iroha-ts/model';
import { badBlock, checkBody } from '../chain/synced-block.js';
import type { WindowBlock } from './snapshot-message.js';
import type { ValidatorTrail } from './validator-trail.js';

/** No hash covers a message, so a source could make one say anything. */
const MESSAGE_NOT_KEPT = 'the message is not kept, since this peer took the block from a snapshot';

/**
 * How long after its block's time a payload can still be live. It counts the highest drift that a
 * chain may allow, since the state does not say what the drift was at earlier heights.
 */
export function payloadReachMs({ max_transaction_lifetime_ms }: ChainConstants): number {
  const driftBoundsMs = PARAMETER_BOUNDS.max_clock_drift_ms;
  if (!driftBoundsMs) throw new Error('max_clock_drift_ms has no bound, so the window has none');
  return max_transaction_lifetime_ms + driftBoundsMs[1];
}

/** A `BlockReport` frame in which every rejection has this message. */
export function rewordedReport({ transactions }: BlockReport, message: string): Uint8Array {
  return BlockReportFrame.encode({
    transactions: transactions.map((outcome) =>
      outcome.rejection ? { ...outcome, rejection: { ...outcome.rejection, message } } : outcome,
    ),
  });
}

/** Walks down from the snapshot's block, each block vouched for by the one above it. */
export class WindowWalk {
  private wanted: { height: number; hash: Hash | null; resultHash: Hash | null };
  private readonly oldestTimeMs: number;
  private isComplete = false;

  constructor(
    private readonly hasher: HashFunction,
    private readonly trail: ValidatorTrail,
    { header, result }: BlockCommit,
    reachMs: number,
  ) {
    const hashes = { hash: blockHash(hasher, header), resultHash: resultHash(hasher, result) };
    this.wanted = { height: header.height, ...hashes };
    this.oldestTimeMs = header.creation_time_ms - reachMs;
  }

  /** Undefined after block 2, or after a block too old to hold a live payload, as all before it are. */
  get nextHeight(): number | undefined {
    return this.isComplete ? undefined : this.wanted.height;
  }

  /** Checks the block at `nextHeight`, and gives it as Kura takes it. Throws a `CodedError`. */
  take(block: WindowBlock): StoredBlock {
    const { hasher, wanted } = this;
    const commit = BlockCommitFrame.decode(block.commit);
    const { header, result } = commit;
    if (
      blockHash(hasher, header) !== wanted.hash ||
      resultHash(hasher, result) !== wanted.resultHash
    ) {
      throw badBlock('it is not the block and result that the chain names');
    }
    this.trail.check(commit);
    checkBody(hasher, header, block.body);
    const report = BlockReportFrame.decode(block.report);
    if (outcomesRoot(hasher, report) !== result.outcomes_root) {
      throw badBlock('its report is not the certified one');
    }
    const height = header.height - 1;
    this.wanted = { height, hash: header.prev_block_hash, resultHash: header.prev_result_hash };
    this.isComplete = height === GENESIS_HEIGHT || header.creation_time_ms < this.oldestTimeMs;
    return { ...block, report: rewordedReport(report, MESSAGE_NOT_KEPT), events: new Uint8Array() };
  }
}
