import type { PublicKey } from '@iroha-ts/crypto';
import { type Block, blockHash, type ChainContext, transactionHash } from '@iroha-ts/model';
import { Abstention, maySignAt } from './abstention.js';
import type { Action, HeldBlock } from './action.js';
import { Agreement } from './agreement.js';
import { Decision, summarize } from './decision.js';
import type { Input, Work } from './input.js';
import { type ConsensusMessage, heightOf } from './message.js';
import { NextHeightBuffer } from './next-height-buffer.js';
import { createNode, type Node } from './node.js';
import type { SumeragiOptions } from './options.js';
import { SessionStore } from './rbc/store.js';
import { Safety } from './safety.js';
import { HeightScope } from './scope.js';
import { snapshot } from './snapshot.js';
import type { CertificateSummary, SumeragiStatus } from './status.js';

/** Timers take 32 bits of milliseconds, and an early wake-up is harmless. */
const MAX_SLEEP_MS = 24 * 60 * 60 * 1000;

/**
 * Sumeragi as a pure state machine: the time and an input go in, and actions come out. The rules
 * that comments cite, and what the driver owes the core, are in docs/consensus.md.
 */
export class Sumeragi {
  readonly #node: Node;
  readonly #safety: Safety;
  readonly #store: SessionStore;
  readonly #abstention: Abstention;
  readonly #buffer = new NextHeightBuffer();
  #storedBlocks: readonly Block[];
  #agreement: Agreement | null = null;
  #decision: Decision | null = null;
  #highest: CertificateSummary | null = null;
  #locked: CertificateSummary | null = null;

  /** Throws `invalid_tuning` for a setting out of bounds. */
  constructor(options: SumeragiOptions) {
    this.#node = createNode(options);
    this.#safety = new Safety(this.#node, options.signer, options.record);
    this.#abstention = new Abstention(options.hasPeers ?? false);
    this.#store = new SessionStore(this.#node);
    this.#storedBlocks = options.blocks;
    if (options.restored && options.signer) this.#safety.setStanding({ kind: 'Unsure' });
  }

  /** The wall-clock time at which to feed `wake`, or null while there is nothing to wait for. */
  get wakeAtMs(): number | null {
    if (!this.#agreement || this.#agreement.executions.halt) return null;
    const { clock } = this.#node;
    const atMs = this.#agreement.wakeAtMs;
    if (atMs === Infinity) return null;
    return Math.ceil(clock.toWall(Math.min(atMs, clock.nowMs + MAX_SLEEP_MS)));
  }

  /** Whether the abstention rule is waiting for `report` inputs. */
  get needsReports(): boolean {
    return this.#node.key !== null && this.#safety.standing.kind === 'Unsure';
  }

  /** Returns what the driver must now do, in order. */
  handle(nowMs: number, input: Input): Action[] {
    if (this.#agreement?.executions.halt) return [];
    this.#node.clock.set(nowMs);
    if (input.kind === 'height') this.#startHeight(input.context, input.work);
    else if (this.#agreement) this.#apply(this.#agreement, input);
    else if (input.kind === 'message') this.#node.dropped.future_height++;
    if (this.#agreement) this.#advance(this.#agreement);
    return this.#node.actions.splice(0);
  }

  /** Undefined until the first height has started. */
  status(): SumeragiStatus | undefined {
    if (!this.#agreement) return undefined;
    return snapshot({
      agreement: this.#agreement,
      store: this.#store,
      decision: this.#decision,
      highestCertificate: this.#highest,
      lockedCertificate: this.#locked,
      standing: this.#node.key === null ? null : this.#safety.standing,
      reportCount: this.#abstention.reportCount,
    });
  }

  #apply(agreement: Agreement, input: Exclude<Input, { kind: 'height' }>): void {
    const { scope } = agreement;
    const { height } = scope.context;
    switch (input.kind) {
      case 'message':
        this.#receive(agreement, input.from, input.message);
        break;
      case 'work':
        agreement.setWork(input.work);
        break;
      case 'built':
        if (input.height === height) agreement.built(input.view, input.content);
        break;
      case 'executed':
        if (input.height === height) agreement.executions.executed(input.blockHash, input.outcome);
        break;
      case 'report':
        if (!this.needsReports) break;
        this.#abstention.report(scope, input.from, input.height);
        this.#reviewStanding(scope);
        break;
      case 'override':
        if (this.#node.key === null || maySignAt(this.#safety.standing, height)) break;
        this.#safety.setStanding({ kind: 'Settled', value: { through_height: height - 1 } });
        break;
      case 'wake':
        break;
    }
  }

  #startHeight(context: ChainContext, work: Work): void {
    if (context.height <= (this.#agreement?.scope.context.height ?? 0)) return;
    const scope = new HeightScope(this.#node, context);
    this.#node.phases.nextHeight();
    this.#store.nextHeight(context.prev_block_hash);
    this.#reviewStanding(scope);

    const storedBlocks = this.#takeStoredBlocks(scope);
    const [safety, store] = [this.#safety, this.#store];
    safety.startHeight(storedBlocks);
    const agreement = new Agreement({ scope, safety, store, work, storedBlocks });
    this.#agreement = agreement;
    for (const [from, message] of this.#buffer.drain()) this.#receive(agreement, from, message);
  }

  #takeStoredBlocks({ context, hasher }: HeightScope): HeldBlock[] {
    const blocks = this.#storedBlocks.filter(({ header }) => header.height === context.height);
    this.#storedBlocks = this.#storedBlocks.filter(({ header }) => header.height > context.height);
    return blocks.map((block) => ({
      hash: blockHash(hasher, block.header),
      block,
      transactionHashes: block.body.transactions.map((envelope) =>
        transactionHash(envelope, this.#node.crypto),
      ),
    }));
  }

  #reviewStanding(scope: HeightScope): void {
    if (this.#node.key === null) return;
    this.#safety.setStanding(this.#abstention.review(scope, this.#safety.standing));
  }

  #receive(agreement: Agreement, from: PublicKey, message: ConsensusMessage): void {
    const { scope } = agreement;
    const { committee, context } = scope;
    const { dropped } = this.#node;
    const height = heightOf(message);
    const sender = committee.indexOf(from);
    if (height === this.#decision?.certificate.subject.height) this.#decision.remind(from, message);

    const isRequest = message.kind === 'ManifestRequest' || message.kind === 'ChunkRequest';
    if (height > context.height) {
      // The next set is drawn from the registered peers.
      const isKnown = sender !== undefined || context.peers.includes(from);
      const isKept = height === context.height + 1 && isKnown && this.#buffer.keep(from, message);
      if (!isKept) dropped.future_height++;
    } else if (height < context.height && !isRequest) dropped.stale_height++;
    else if (sender === undefined || sender === committee.self) dropped.not_validator++;
    else if (scope.faulty.isPaused(sender)) dropped.faulty_sender++;
    else {
      const verdict = agreement.receive(sender, message);
      if (verdict) scope.drop(sender, verdict);
    }
  }

  #advance(agreement: Agreement): void {
    agreement.advance();
    const { scope, progress, executions, tally } = agreement;
    if (executions.halt) this.#node.actions.push(executions.halt);

    const { decision, highest } = progress;
    if (decision && decision !== this.#decision?.certificate) {
      this.#decision = new Decision(scope, decision, tally.votes.count(decision.subject));
    }
    const { lock } = this.#safety.recordAt(scope.context.height);
    if (highest) this.#highest = summarize(scope, highest);
    if (lock) this.#locked = summarize(scope, lock);
  }
}
