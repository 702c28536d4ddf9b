import { status } from '@grpc/grpc-js';
import type { Hash, HashFunction } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  BlockCommitFrame,
  type BlockHeader,
  type BlockReport,
  BlockReportFrame,
  type BlockSection,
  type Certificate,
  type ChainContext,
  resultHash,
  validatorsHash,
} from '@iroha-ts/model';
import { RpcError, type ServiceContext } from '@iroha-ts/platform';
import { inBackground } from '../background.js';
import type { ChainServices, Verdict } from './chain-services.js';
import type { EncodedBlock } from './encoded-block.js';
import type { OpenedBlock } from './synced-block.js';

export interface CommittedBlock {
  readonly header: BlockHeader;
  readonly report: BlockReport;
  /** Left empty for a block that another process committed. */
  readonly sections: readonly BlockSection[];
}

const MAX_KEPT_VERDICTS = 8;
const REPORT_PAGE = { maxCount: 256, maxBytes: 8 * 1024 * 1024 };

/** The tip of this peer's chain, and the paths by which certified blocks extend it. */
export class Chain {
  readonly hasher: HashFunction;
  /** Why this peer has stopped following the chain. Only an operator can mend it. */
  haltReason: string | undefined;
  /** How long after its creation the last block was committed here. */
  commitTimeMs = 0;
  /** Replaced, not cleared: see "Garbage" in docs/performance.md. */
  private verdicts = new Map<Hash, Promise<Verdict | undefined>>();
  private readonly blockListeners: ((block: CommittedBlock) => void | Promise<void>)[] = [];
  private readonly heightListeners: (() => void)[] = [];
  private decidedHeight: number;
  private turn: Promise<void> = Promise.resolve();

  constructor(
    private readonly service: ServiceContext,
    private readonly services: ChainServices,
    private current: ChainContext,
  ) {
    this.hasher = nativeCrypto.hashFunction(current.constants.default_hash);
    this.decidedHeight = this.height;
    service.readiness.add('chain', () => this.haltReason && `halted: ${this.haltReason}`);
  }

  /** What governs the next height. */
  get context(): ChainContext {
    return this.current;
  }

  /** The committed height. */
  get height(): number {
    return this.current.height - 1;
  }

  /** Whether a block at this height could still matter, and be judged by the present state. */
  isOpen(height: number): boolean {
    return height === this.current.height && height > this.decidedHeight;
  }

  /** Called for each block once Kura holds it. The height advances after the listener is done. */
  onBlock(listener: (block: CommittedBlock) => void | Promise<void>): void {
    this.blockListeners.push(listener);
  }

  onHeight(listener: () => void): void {
    this.heightListeners.push(listener);
  }

  /**
   * Runs a block whose body matches its header, once however often it is asked. Undefined means
   * that its height has passed.
   */
  execute(block: EncodedBlock): Promise<Verdict | undefined> {
    if (block.header.height !== this.current.height) return Promise.resolve(undefined);
    const kept = this.verdicts.get(block.hash);
    if (kept) return kept;
    const verdict = this.services.execute(block).catch((error: unknown) => {
      this.verdicts.delete(block.hash);
      this.recoverFrom(error, block.header.height);
      return undefined;
    });
    this.verdicts.set(block.hash, verdict);
    const [oldest = block.hash] = this.verdicts.keys();
    if (this.verdicts.size > MAX_KEPT_VERDICTS) this.verdicts.delete(oldest);
    return verdict;
  }

  /**
   * Commits a block whose certificate is verified and whose body matches its header. It does
   * nothing for a height that has passed, and halts if this peer's result is not the certified one.
   */
  commit(block: EncodedBlock, certificate: Certificate): Promise<void> {
    return this.inTurn(async () => {
      const { height } = block.header;
      const verdict = await this.execute(block);
      if (verdict === undefined) return;
      const name = `certified block ${height} (${block.hash})`;
      if (verdict.kind === 'invalid') {
        this.halt(`${name} is invalid here: ${verdict.reason}`);
        return;
      }
      const { result, report, nextContext } = verdict;
      const ours = resultHash(this.hasher, result);
      if (ours !== certificate.subject.result_hash) {
        const results = `${certificate.subject.result_hash}, and here ${ours}`;
        this.halt(`${name} has result ${results} with state root ${result.state_root}`);
        return;
      }
      const sameSet =
        result.next_validators_hash === validatorsHash(this.hasher, this.current.validators);
      const next_validators = sameSet ? null : nextContext.validators;
      this.decidedHeight = height;
      try {
        await this.services.commit(
          block,
          { header: block.header, result, certificate, next_validators },
          verdict,
        );
      } catch (error) {
        if (!isRefusal(error)) throw error;
        this.halt(`${name} was refused: ${error.message}`);
        return;
      }
      this.commitTimeMs = Math.max(0, Date.now() - block.header.creation_time_ms);
      await this.announce({ header: block.header, report, sections: block.sections });
      this.advance(nextContext);
    });
  }

  /**
   * Commits consecutive blocks that `openSyncedRun` has checked, at the cost of one append. It skips
   * heights that have passed, and halts as `commit` does.
   */
  commitRun(run: readonly OpenedBlock[]): Promise<void> {
    return this.inTurn(async () => {
      const wanted = run.filter(({ header }) => header.height > this.height);
      const last = wanted.at(-1)?.header;
      if (last === undefined) return;
      this.decidedHeight = last.height;
      try {
        await this.services.extend(wanted.map(({ frames }) => frames));
      } catch (error) {
        if (!isRefusal(error)) throw error;
        this.halt(`certified blocks up to ${last.height} were refused: ${error.message}`);
        return;
      }
      this.commitTimeMs = Math.max(0, Date.now() - last.creation_time_ms);
      const sections = new Map(wanted.map((block) => [block.header.height, block.sections]));
      await this.adoptFrom(this.current.height, sections);
    });
  }

  /** Takes in the blocks that a process which this one replaced still appended. */
  followKura(): Promise<void> {
    return this.inTurn(() => this.adoptFrom(this.current.height));
  }

  /** Moves to Kura's tip and announces no block, so the queue must not have been restored yet. */
  async skipToKura(): Promise<void> {
    const next = await this.services.nextContext();
    this.decidedHeight = next.height - 1;
    this.advance(next);
  }

  halt(reason: string): void {
    if (this.haltReason !== undefined) return;
    this.haltReason = reason;
    this.service.log.fatal({ height: this.current.height, reason }, 'halted');
  }

  /** Resolves when no commit is under way. */
  idle(): Promise<void> {
    return this.turn;
  }

  /** The executor refuses a height when Kura is no longer where this process left it. */
  private recoverFrom(error: unknown, height: number): void {
    if (!isRefusal(error)) throw error;
    if (error.status === status.DATA_LOSS) this.halt(error.message);
    else if (this.isOpen(height)) inBackground(this.service, this.followKura());
  }

  private async adoptFrom(
    firstHeight: number,
    knownSections?: ReadonlyMap<number, readonly BlockSection[]>,
  ): Promise<void> {
    const next = await this.services.nextContext();
    if (next.height < firstHeight) {
      this.halt(`Kura has gone back from height ${this.height} to ${next.height - 1}`);
      return;
    }
    if (next.height === firstHeight) return;
    this.decidedHeight = next.height - 1;
    for (let height = firstHeight; height < next.height;) {
      const maxCount = Math.min(REPORT_PAGE.maxCount, next.height - height);
      const stored = await this.services.blocks(height, { ...REPORT_PAGE, maxCount }, 'report');
      if (stored.length === 0) {
        this.halt(`Kura has lost block ${height}`);
        return;
      }
      for (const { commit, report } of stored) {
        const { header } = BlockCommitFrame.decode(commit);
        const sections = knownSections?.get(header.height) ?? [];
        await this.announce({ header, report: BlockReportFrame.decode(report), sections });
      }
      height += stored.length;
    }
    this.advance(next);
  }

  private async announce(block: CommittedBlock): Promise<void> {
    for (const listener of this.blockListeners) await listener(block);
  }

  private advance(next: ChainContext): void {
    this.current = next;
    this.verdicts = new Map();
    for (const listener of this.heightListeners) listener();
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.turn.then(() => (this.haltReason === undefined ? work() : undefined));
    this.turn = done.catch(() => undefined);
    return done;
  }
}

function isRefusal(error: unknown): error is RpcError {
  return (
    error instanceof RpcError &&
    (error.status === status.FAILED_PRECONDITION || error.status === status.DATA_LOSS)
  );
}
