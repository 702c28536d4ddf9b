import { setImmediate } from 'node:timers/promises';
import { status } from '@grpc/grpc-js';
import { CodecError, equalBytes } from '@iroha-ts/codec';
import type {
  CertifiedBlock,
  ExecuteRequest,
  ExecuteResponse,
  StoredBlock,
} from '@iroha-ts/contracts';
import type { Hash } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { type Execution, InvalidBlockError, type Ledger } from '@iroha-ts/ledger';
import {
  BlockBodyFrame,
  type BlockCommit,
  BlockCommitFrame,
  blockHash,
  type BlockHeader,
  BlockHeaderFrame,
  type ChainContext,
  GENESIS_HEIGHT,
  resultHash,
} from '@iroha-ts/model';
import { type Database, type KuraRpc, RpcError, unpackFrame } from '@iroha-ts/platform';
import { adoptSnapshot } from './adopt-snapshot.js';
import { appliedBlock, executionFrames, storedBlock } from './execution-output.js';
import type { Halt } from './halt.js';
import { type KeptExecution, KeptExecutions } from './kept-executions.js';
import { countGas, type ExecutorMetrics } from './metrics.js';
import { restoreLedger } from './restore.js';
import type { TableChanges } from './table-changes.js';
import { UnappendedBlocks } from './unappended-blocks.js';
import type { WriteBehind } from './write-behind.js';

export interface ReplicaModules {
  readonly database: Database;
  readonly kura: KuraRpc;
  readonly writer: WriteBehind;
  readonly halt: Halt;
  readonly metrics: ExecutorMetrics;
  readonly changes: TableChanges;
  readonly signal: AbortSignal;
}

const REPLAY_PAGE_BLOCKS = 256;
const REPLAY_PAGE_BYTES = 8 * 1024 * 1024;

/**
 * The ledger, kept on Kura's chain. A block's changes are stored only once Kura holds it, and only
 * with its certified result. Calls must not overlap.
 */
export class Replica {
  private kept: KeptExecutions;
  private readonly unappended: UnappendedBlocks;

  constructor(
    private ledger: Ledger,
    private readonly modules: ReplicaModules,
  ) {
    this.kept = new KeptExecutions(ledger);
    this.unappended = new UnappendedBlocks(modules.kura, modules.writer, modules.signal);
    modules.metrics.appliedHeight.set(this.height);
    modules.changes.loaded(this.height);
  }

  get context(): ChainContext | undefined {
    return this.ledger.context;
  }

  /** Whole between any two turns of the event loop, so it may be read while a call is waiting. */
  get committed(): Pick<
    Ledger,
    'context' | 'get' | 'keysUnder' | 'prove' | 'rehearse' | 'traceView' | 'view'
  > {
    return this.ledger;
  }

  /** The last committed height. */
  get height(): number {
    return (this.ledger.context?.height ?? 1) - 1;
  }

  census(): ReturnType<Ledger['census']> {
    return this.ledger.census();
  }

  async execute(request: ExecuteRequest): Promise<ExecuteResponse> {
    await this.unappended.flush();
    try {
      const header = decodePart(BlockHeaderFrame, request.header);
      if (header.height > this.height + 1) await this.catchUp();
      if (header.height !== this.height + 1) throw this.wrongHeight(header.height);
      return { verdict: { $case: 'executed', value: this.framesOf(header, request.body) } };
    } catch (error) {
      if (!isInvalidBlock(error)) throw error;
      return { verdict: { $case: 'invalid', value: error.message } };
    }
  }

  async apply(height: number, hash: Hash): Promise<void> {
    await this.unappended.flush();
    if (height > this.height) await this.catchUp(height);
    const stored = height > 0 && height <= this.height ? await this.hashAt(height) : undefined;
    if (stored === undefined) {
      throw this.refusal('block_not_stored', `Kura does not hold block ${height}; append it first`);
    }
    if (stored !== hash) {
      throw this.refusal('block_conflict', `block ${height} is ${stored}, not ${hash}`);
    }
  }

  /** Commits certified blocks that Kura lacks, with one append for many. */
  async extend(blocks: readonly CertifiedBlock[]): Promise<void> {
    await this.catchUp();
    for (const { commit: frame, body } of blocks) {
      const commit = BlockCommitFrame.decode(frame);
      const { height } = commit.header;
      if (height <= this.height) continue;
      if (height !== this.height + 1) throw this.wrongHeight(height);
      await this.withExecution(commit, body, async (execution) => {
        this.requireResult(execution, commit);
        const stored = storedBlock(execution, commit.certificate, body);
        await this.unappended.makeRoomFor(stored);
        this.advance(execution);
        this.unappended.add(stored, appliedBlock(execution, stored.commit));
      });
    }
    await this.unappended.flush();
  }

  /** Checks the state against Kura, and applies Kura's blocks up to `target` or else its tip. */
  async catchUp(target = Infinity): Promise<void> {
    await this.unappended.flush();
    if (this.height <= GENESIS_HEIGHT) await this.takeUpSnapshot();
    // One call brings the state's own block and the next, which is all that a usual height needs.
    const own = this.height === 0 ? 0 : 1;
    const commits = await this.read(this.height + 1 - own, own + 1, false);
    if (own === 1) this.requireOnChain(commits[0]);
    const next = commits[own];
    if (!next) return;
    const commit = this.commitOf(next);
    const kept = this.kept.get(commit.header);
    if (kept) await this.commit(kept.execution, commit, next.commit);
    while (this.height < target) {
      const count = Math.min(target - this.height, REPLAY_PAGE_BLOCKS);
      const blocks = await this.read(this.height + 1, count, true);
      if (blocks.length === 0) return;
      for (const block of blocks) await this.replay(block);
    }
  }

  /** Replaces the state of genesis with that of the snapshot which Kura has installed, if any. */
  private async takeUpSnapshot(): Promise<void> {
    const { database, kura, writer, halt, metrics, signal } = this.modules;
    const { snapshotHeight } = await kura.getTip({}, { signal });
    if (snapshotHeight === 0) return;
    const [genesis] = await this.read(GENESIS_HEIGHT, 1, false);
    const [block] = await this.read(snapshotHeight, 1, false);
    if (!genesis || !block) return;
    const genesisTimeMs = this.commitOf(genesis).header.creation_time_ms;
    const snapshot = { commit: block.commit, genesisTimeMs };
    if (!(await database.retry((sql) => adoptSnapshot(sql, snapshot)))) {
      // This halts if there is a gap, which a replay would take for the end of the chain.
      await this.read(GENESIS_HEIGHT + 1, 1, false);
      return;
    }
    this.ledger = await restoreLedger(database, halt, signal);
    this.kept = new KeptExecutions(this.ledger);
    metrics.appliedHeight.set(this.height);
    writer.noteStored(this.height);
    this.modules.changes.loaded(this.height);
  }

  private framesOf(header: BlockHeader, body: Uint8Array): KeptExecution['frames'] {
    const known = this.kept.get(header);
    if (known && equalBytes(known.body, body)) return known.frames;
    const execution = this.run(header, body);
    const frames = executionFrames(execution);
    this.kept.add({ execution, body, frames });
    return frames;
  }

  private run(header: BlockHeader, body: Uint8Array): Execution {
    const startedAtMs = performance.now();
    const execution = this.ledger.execute({
      header,
      body: decodePart(BlockBodyFrame, unpackFrame(body)),
    });
    this.modules.metrics.executeTime.observe(performance.now() - startedAtMs);
    return execution;
  }

  private async replay(block: StoredBlock): Promise<void> {
    const commit = this.commitOf(block);
    await this.withExecution(commit, block.body, (execution) =>
      this.commit(execution, commit, block.commit),
    );
    this.modules.metrics.replayedBlocks.inc();
  }

  /** Runs a certified block, and hands the execution to `commit`. */
  private async withExecution(
    { header }: BlockCommit,
    body: Uint8Array,
    commit: (execution: Execution) => Promise<void>,
  ): Promise<void> {
    // Probes and reads get a turn between blocks.
    await setImmediate();
    this.modules.signal.throwIfAborted();
    let execution: Execution;
    try {
      execution = this.run(header, body);
    } catch (error) {
      if (!isInvalidBlock(error)) throw error;
      const explanation = `certified block ${header.height} is invalid: ${error.message}`;
      throw this.modules.halt.because('invalid_stored_block', explanation);
    }
    try {
      await commit(execution);
    } finally {
      this.ledger.discard(execution);
    }
  }

  private async commit(
    execution: Execution,
    stored: BlockCommit,
    frame: Uint8Array,
  ): Promise<void> {
    this.requireResult(execution, stored);
    await this.modules.writer.room();
    this.advance(execution);
    this.modules.writer.push(appliedBlock(execution, frame));
  }

  private advance(execution: Execution): void {
    this.ledger.commit(execution);
    this.kept.forgetAll();
    this.modules.changes.committed(execution.header.height, execution.changes);
    this.modules.metrics.appliedHeight.set(execution.header.height);
    this.modules.metrics.amounts.observe(execution.events);
    countGas(this.modules.metrics, execution);
  }

  private requireResult(execution: Execution, { header, result }: BlockCommit): void {
    const hasher = nativeCrypto.hashFunction(execution.nextContext.constants.default_hash);
    if (execution.resultHash === resultHash(hasher, result)) return;
    throw this.modules.halt.because(
      'result_mismatch',
      `block ${header.height} gives ${JSON.stringify(execution.result)} here, ` +
        `but its certified result is ${JSON.stringify(result)}`,
    );
  }

  private requireOnChain(block: StoredBlock | undefined): void {
    const { context, height } = this;
    const { halt } = this.modules;
    if (!block || !context) {
      const explanation = `its state is at height ${height}, and Kura holds no such block`;
      throw halt.because('state_ahead_of_kura', explanation);
    }
    const hasher = nativeCrypto.hashFunction(context.constants.default_hash);
    const { header, result } = this.commitOf(block);
    if (
      blockHash(hasher, header) !== context.prev_block_hash ||
      resultHash(hasher, result) !== context.prev_result_hash
    ) {
      const explanation = `its state at height ${height} is not that of Kura's block there`;
      throw halt.because('state_on_another_chain', explanation);
    }
  }

  private async hashAt(height: number): Promise<Hash | undefined> {
    const { context } = this;
    if (!context) return undefined;
    if (height === this.height) return context.prev_block_hash;
    const [block] = await this.read(height, 1, false);
    const hasher = nativeCrypto.hashFunction(context.constants.default_hash);
    return block && blockHash(hasher, this.commitOf(block).header);
  }

  private commitOf(block: StoredBlock): BlockCommit {
    try {
      return BlockCommitFrame.decode(block.commit);
    } catch (error) {
      if (!(error instanceof CodecError)) throw error;
      const explanation = `a block in Kura cannot be read: ${error.message}`;
      throw this.modules.halt.because('invalid_stored_block', explanation);
    }
  }

  private async read(fromHeight: number, count: number, withBody: boolean): Promise<StoredBlock[]> {
    const { kura, halt, signal } = this.modules;
    const request = { fromHeight, maxCount: count, maxBytes: REPLAY_PAGE_BYTES, withBody };
    const options = { withReport: false, withEvents: false };
    try {
      return (await kura.getBlocks({ ...request, ...options }, { signal })).blocks;
    } catch (error) {
      if (!(error instanceof RpcError) || error.code !== 'block_not_kept') throw error;
      if (fromHeight < this.height) return [];
      throw halt.because(
        'history_missing',
        `the state cannot be rebuilt, because ${error.message}; stop the peer, drop the schemas ` +
          'kura and executor, and start it again to take a new snapshot',
      );
    }
  }

  private wrongHeight(height: number): RpcError {
    const message = `block ${height} does not follow the state, at ${this.height}`;
    return this.refusal('wrong_height', message);
  }

  private refusal(code: string, message: string): RpcError {
    return new RpcError(status.FAILED_PRECONDITION, code, message, { height: this.height });
  }
}

class UndecodableBlockError extends Error {}

/** Tells a block that does not decode from a codec failure elsewhere, which would be our fault. */
function decodePart<T>(frame: { decode(bytes: Uint8Array): T }, bytes: Uint8Array): T {
  try {
    return frame.decode(bytes);
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    throw new UndecodableBlockError(`the block does not decode: ${error.message}`);
  }
}

function isInvalidBlock(error: unknown): error is Error {
  return error instanceof InvalidBlockError || error instanceof UndecodableBlockError;
}
