import type { HashFunction } from '@iroha-ts/crypto';
import type { ChainContext, Evidence } from '@iroha-ts/model';
import { Cooldown } from './clock.js';
import { CollectorPlan } from './collectors.js';
import { Committee } from './committee.js';
import type { ConsensusMessage } from './message.js';
import type { Node } from './node.js';
import type { DropReason, EffectiveTiming } from './status.js';
import { effectiveTiming } from './timing.js';
import { Verifier } from './verifier.js';

/** Why a message was dropped, or undefined if it was used. */
export type Verdict = DropReason | undefined;

/** What every part of the core shares for one height. */
export class HeightScope {
  readonly node: Node;
  readonly context: ChainContext;
  readonly hasher: HashFunction;
  readonly committee: Committee;
  readonly collectors: CollectorPlan;
  readonly timing: EffectiveTiming;
  readonly verifier: Verifier;
  /** Rule B2: validators that sent what no honest one would are not heard for a while. */
  readonly faulty: Cooldown;
  readonly #accused = new Set<number>();

  constructor(node: Node, context: ChainContext) {
    this.node = node;
    this.context = context;
    this.hasher = node.crypto.hashFunction(context.constants.default_hash);
    this.committee = new Committee(context, node.key);
    this.collectors = new CollectorPlan(context, this.committee, node.tuning);
    this.timing = effectiveTiming(context.parameters.sumeragi, node.tuning);
    this.verifier = new Verifier(node, context, this.committee);
    this.faulty = new Cooldown(node.clock, this.timing.baseViewTimeoutMs);
  }

  /** Sends to these validators, other than this peer. */
  send(validators: readonly number[], message: ConsensusMessage): void {
    const { committee } = this;
    const to = validators.filter((index) => index !== committee.self);
    if (to.length === 0) return;
    this.node.actions.push({
      kind: 'send',
      to: to.map((index) => committee.keyOf(index)),
      message,
    });
  }

  drop(sender: number, reason: DropReason): void {
    this.node.dropped[reason]++;
    if (reason === 'invalid' || reason === 'bad_signature') this.faulty.pause(sender);
  }

  /** Rule B4: one proof against a validator is enough for a height, so no more is verified. */
  isAccused(validator: number): boolean {
    return this.#accused.has(validator);
  }

  accuse(validator: number, evidence: Evidence): void {
    this.#accused.add(validator);
    this.node.counters.evidence++;
    this.node.actions.push({ kind: 'evidence', evidence });
  }
}
