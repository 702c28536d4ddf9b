import type { Hash } from '@iroha-ts/crypto';
import { blockHash, buildManifest } from '@iroha-ts/model';
import type { HeldBlock } from './action.js';
import type { BlockContent } from './input.js';
import type { Proposal } from './message.js';
import type { Pacemaker } from './pacemaker.js';
import type { Progress } from './progress.js';
import type { Safety } from './safety.js';
import type { HeightScope } from './scope.js';

/** A leader's part in its own views: choosing the block, and signing the proposal. */
export class Proposer {
  readonly #scope: HeightScope;
  readonly #progress: Progress;
  readonly #safety: Safety;
  readonly #pacemaker: Pacemaker;
  #proposal: Proposal | null = null;
  #building: { readonly view: number; readonly timeMs: number } | null = null;
  #built: { readonly view: number; readonly hash: Hash } | null = null;
  #retryAtMs = 0;

  constructor(progress: Progress, safety: Safety, pacemaker: Pacemaker) {
    this.#scope = progress.scope;
    this.#progress = progress;
    this.#safety = safety;
    this.#pacemaker = pacemaker;
  }

  /** This peer's proposal for the current view. */
  get proposal(): Proposal | null {
    return this.#proposal?.view === this.#progress.view ? this.#proposal : null;
  }

  /** The block that this peer is about to propose, once that is known. */
  get choice(): Hash | null {
    if (!this.#isDue()) return null;
    const { view, justification } = this.#progress;
    const { backed } = this.#safety.recordAt(this.#scope.context.height);
    if (backed?.view === view) return backed.block_hash;
    if (justification?.highest) return justification.highest.subject.block_hash;
    return this.#built?.view === view ? this.#built.hash : null;
  }

  get buildAtMs(): number {
    const isBuilding = this.#building?.view === this.#progress.view;
    if (!this.#isDue() || isBuilding || this.choice !== null) return Infinity;
    return Math.max(this.#pacemaker.proposeAtMs, this.#retryAtMs);
  }

  requestBuild(isUnderPressure: boolean): void {
    const { context, node } = this.#scope;
    const { view } = this.#progress;
    // Rule S13: block time strictly increases, even when this clock is behind the last leader's.
    const timeMs = Math.max(Math.floor(node.clock.wallMs), context.prev_time_ms + 1);
    this.#building = { view, timeMs };
    if (isUnderPressure) node.rbcCounters.backpressureDeferrals++;
    node.actions.push({
      kind: 'build',
      height: context.height,
      view,
      timeMs,
      maxTransactions: isUnderPressure ? 0 : context.parameters.block.max_transactions,
      required: this.#pacemaker.engaged,
    });
  }

  /** Returns the block, if the answer is to the request that is still open. */
  built(view: number, content: BlockContent | null): HeldBlock | undefined {
    const { context, hasher, node, timing } = this.#scope;
    if (this.#building?.view !== view || view !== this.#progress.view || !node.key)
      return undefined;
    const { timeMs } = this.#building;
    this.#building = null;
    if (!content) {
      this.#retryAtMs = node.clock.nowMs + Math.min(timing.blockTimeMs, timing.resendIntervalMs);
      return undefined;
    }
    const { transactions, transactionHashes, sections } = content;
    const { height, prev_block_hash, prev_result_hash } = context;
    const { header } = buildManifest(
      hasher,
      {
        height,
        prev_block_hash,
        prev_result_hash,
        creation_time_ms: timeMs,
        view,
        proposer: node.key,
      },
      transactionHashes,
      sections,
    );
    const hash = blockHash(hasher, header);
    this.#built = { view, hash };
    return { hash, block: { header, body: { transactions, sections } }, transactionHashes };
  }

  /** Signs and sends the proposal for the block that `choice` names. */
  propose(held: HeldBlock): Proposal | undefined {
    const { view, justification } = this.#progress;
    const signature = this.#safety.signProposal(this.#progress, view, held);
    if (!signature) return undefined;
    const { header, body } = held.block;
    const manifest = {
      header,
      transaction_hashes: held.transactionHashes,
      sections: body.sections,
    };
    this.#proposal = { view, manifest, justification, signature };
    this.#scope.send(this.#scope.committee.others, { kind: 'Proposal', value: this.#proposal });
    return this.#proposal;
  }

  /** A view entered by its prepare certificate has had its proposal already. */
  #isDue(): boolean {
    const { view, views, prepared, decision } = this.#progress;
    const { committee } = this.#scope;
    if (committee.leaderOf(view) !== committee.self || views.expected > view) return false;
    return !prepared && !decision && !this.proposal && this.#safety.canSign(this.#scope);
  }
}
