import { CodedError } from '@iroha-ts/codec';
import type { PublicKey } from '@iroha-ts/crypto';
import { type ChainContext, hasQuorum, type Validator } from '@iroha-ts/model';

/** The validators of one height, addressed by their index in the set. */
export class Committee {
  readonly validators: readonly Validator[];
  /** This peer's index, or null if it is an observer or not in the set. */
  readonly self: number | null;
  /** Every index but this peer's. */
  readonly others: readonly number[];
  readonly #leaders: readonly number[];
  readonly #indexes: ReadonlyMap<PublicKey, number>;

  constructor(context: Pick<ChainContext, 'validators' | 'leaders'>, selfKey: PublicKey | null) {
    this.validators = context.validators;
    this.#leaders = context.leaders;
    this.#indexes = new Map(context.validators.map(({ key }, index) => [key, index]));
    this.self = (selfKey === null ? undefined : this.#indexes.get(selfKey)) ?? null;
    this.others = [...this.#indexes.values()].filter((index) => index !== this.self);
  }

  get size(): number {
    return this.validators.length;
  }

  indexOf(key: PublicKey): number | undefined {
    return this.#indexes.get(key);
  }

  keyOf(index: number): PublicKey {
    const validator = this.validators[index];
    if (validator) return validator.key;
    throw new CodedError('invalid_context', `there is no validator ${index} among ${this.size}`);
  }

  leaderOf(view: number): number {
    const leader = this.#leaders[view % this.#leaders.length];
    if (leader !== undefined) return leader;
    throw new CodedError('invalid_context', 'the leader order is empty');
  }

  /** Rule S1: more than two thirds of the weight. The indexes must be distinct. */
  isQuorum(indexes: readonly number[]): boolean {
    return hasQuorum(this.validators, indexes);
  }

  /** Whether no quorum can avoid these validators, so that one of them is honest: f+1 of them. */
  includesHonest(indexes: readonly number[]): boolean {
    const given = new Set(indexes);
    return !this.isQuorum([...this.#indexes.values()].filter((index) => !given.has(index)));
  }

  /** The fewest validators that make a quorum. */
  quorumSize(): number {
    const heaviestFirst = [...this.validators.entries()]
      .sort(([, a], [, b]) => Number(b.weight - a.weight))
      .map(([index]) => index);
    return (
      1 + heaviestFirst.findIndex((_, last) => this.isQuorum(heaviestFirst.slice(0, last + 1)))
    );
  }
}
