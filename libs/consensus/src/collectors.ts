import type { ChainContext } from '@iroha-ts/model';
import type { Committee } from './committee.js';
import type { Tuning } from './options.js';

/** Rule C1: who gets the votes of a view. */
export class CollectorPlan {
  readonly k: number;
  readonly redundantSendR: number;
  readonly #fanout: number;
  readonly #height: number;
  readonly #committee: Committee;

  constructor(context: ChainContext, committee: Committee, tuning: Tuning) {
    const { collectors_k, redundant_send_r } = context.parameters.sumeragi;
    this.k = Math.min(Math.max(1, tuning.collectorsK ?? collectors_k), committee.size);
    this.redundantSendR = tuning.redundantSendR ?? redundant_send_r;
    this.#fanout = tuning.parallelTopologyFanout;
    this.#height = context.height;
    this.#committee = committee;
  }

  /** The leader, whose proposal shows that it is alive, and the leaders of the next views. */
  collectors(view: number): number[] {
    return this.#leaders(view, this.k);
  }

  /** Whether a vote that has already been sent `attempt` times now goes to everyone. */
  isLastResort(attempt: number): boolean {
    return attempt >= (this.redundantSendR > 0 ? 2 : 1);
  }

  /** Who gets a vote that has already been sent `attempt` times. It may include this peer. */
  targets(view: number, attempt: number): readonly number[] {
    const { size, others } = this.#committee;
    if (this.isLastResort(attempt)) return others;
    const targets = new Set(this.#leaders(view, this.k + (attempt > 0 ? this.redundantSendR : 0)));
    // Every voter walks the set from the same place, so that the extra votes meet somewhere.
    const wanted = Math.min(size, targets.size + this.#fanout);
    for (let step = 0; targets.size < wanted; step++) targets.add((this.#height + step) % size);
    return [...targets];
  }

  #leaders(view: number, count: number): number[] {
    const length = Math.min(count, this.#committee.size);
    return Array.from({ length }, (_, ahead) => this.#committee.leaderOf(view + ahead));
  }
}
