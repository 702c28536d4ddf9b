import { toHex } from '@iroha-ts/codec';
import type { Execution as ExecutionFrames } from '@iroha-ts/contracts';
import type { Execution, Ledger } from '@iroha-ts/ledger';
import { type BlockHeader, BlockHeaderFrame } from '@iroha-ts/model';

export interface KeptExecution {
  readonly execution: Execution;
  /** The BlockBody frame that was executed: another body under the same header is invalid. */
  readonly body: Uint8Array;
  readonly frames: ExecutionFrames;
}

/** Consensus needs one a view at most, and a block that was dropped is executed again. */
const CAPACITY = 4;

/**
 * The latest executions of the next height, so that committing one costs no second run. They are
 * found by header, because before genesis there is no hash function to name a block with.
 */
export class KeptExecutions {
  /** Replaced, not cleared: see "Garbage" in docs/performance.md. */
  private byHeader = new Map<string, KeptExecution>();

  constructor(private readonly ledger: Ledger) {}

  get(header: BlockHeader): KeptExecution | undefined {
    return this.byHeader.get(keyOf(header));
  }

  add(kept: KeptExecution): void {
    const key = keyOf(kept.execution.header);
    this.drop(key);
    this.byHeader.set(key, kept);
    const [oldest] = this.byHeader.keys();
    if (oldest !== undefined && this.byHeader.size > CAPACITY) this.drop(oldest);
  }

  /** The ledger drops every execution of a height when it commits one. */
  forgetAll(): void {
    this.byHeader = new Map();
  }

  private drop(key: string): void {
    const kept = this.byHeader.get(key);
    if (kept) this.ledger.discard(kept.execution);
    this.byHeader.delete(key);
  }
}

function keyOf(header: BlockHeader): string {
  return toHex(BlockHeaderFrame.encode(header));
}
