import type { Hash } from '@iroha-ts/crypto';
import type { VoteSubject } from '@iroha-ts/model';
import type { HaltAction, HeldBlock } from './action.js';
import type { ExecutionOutcome } from './input.js';
import type { HeightScope } from './scope.js';

/** This peer's results for the blocks of a height, and the results that quorums have certified. */
export class Executions {
  /** Rule S9: set once the two disagree. */
  halt: HaltAction | null = null;
  readonly #scope: HeightScope;
  readonly #requestedMs = new Map<Hash, number>();
  readonly #outcomes = new Map<Hash, ExecutionOutcome>();
  readonly #certified = new Map<Hash, Hash>();

  constructor(scope: HeightScope) {
    this.#scope = scope;
  }

  /** Rule S8: the block's result, once the driver has found it valid. The first call asks for it. */
  resultOf(held: HeldBlock): Hash | undefined {
    const { node, context } = this.#scope;
    if (!this.#requestedMs.has(held.hash)) {
      this.#requestedMs.set(held.hash, node.clock.nowMs);
      node.actions.push({ kind: 'execute', height: context.height, held });
    }
    const outcome = this.#outcomes.get(held.hash);
    return outcome?.kind === 'valid' ? outcome.resultHash : undefined;
  }

  isInvalid(blockHash: Hash): boolean {
    return this.#outcomes.get(blockHash)?.kind === 'invalid';
  }

  executed(blockHash: Hash, outcome: ExecutionOutcome): void {
    const { node } = this.#scope;
    const requestedMs = this.#requestedMs.get(blockHash);
    if (requestedMs === undefined || this.#outcomes.has(blockHash)) return;
    this.#outcomes.set(blockHash, outcome);
    node.phases.executed(requestedMs);
    if (outcome.kind === 'invalid') node.counters.invalidBlocks++;
    this.#compare(blockHash);
  }

  certified({ block_hash, result_hash }: VoteSubject): void {
    this.#certified.set(block_hash, result_hash);
    this.#compare(block_hash);
  }

  #compare(blockHash: Hash): void {
    const outcome = this.#outcomes.get(blockHash);
    const certifiedResultHash = this.#certified.get(blockHash);
    if (!outcome || certifiedResultHash === undefined) return;
    const localResultHash = outcome.kind === 'valid' ? outcome.resultHash : null;
    if (localResultHash === certifiedResultHash) return;
    const { height } = this.#scope.context;
    const found =
      outcome.kind === 'valid' ? `computed ${outcome.resultHash}` : `refused it: ${outcome.reason}`;
    const reason =
      `a quorum certified block ${blockHash} at height ${height} with the result ` +
      `${certifiedResultHash}, but this peer ${found}`;
    this.halt ??= { kind: 'halt', height, blockHash, certifiedResultHash, localResultHash, reason };
  }
}
