import type { PublicKey } from '@iroha-ts/crypto';
import { GENESIS_HEIGHT, validatorsHash } from '@iroha-ts/model';
import type { Standing } from './safety-record.js';
import type { HeightScope } from './scope.js';

/** The standing of a validator whose record covers everything it ever signed. */
export const IN_GOOD_STANDING: Standing = { kind: 'Settled', value: { through_height: 0 } };

export function maySignAt(standing: Standing, height: number): boolean {
  return standing.kind === 'Settled' && height > standing.value.through_height;
}

/**
 * Rule S11: finds the heights at which a validator may have signed before it lost its record.
 *
 * It signed at height h only after h-1 was certified, by a quorum that had all committed h-2. Any
 * quorum of the others shares an honest validator with that one, so their highest report is at
 * least h-2. The argument needs the set that reported to be the one that votes next; if the set
 * changes first, the count is taken again in the new one.
 */
export class Abstention {
  /** Each validator's lowest report. Any will do, since all were made after the loss. */
  readonly #reports = new Map<PublicKey, number>();
  readonly #hasPeers: boolean;
  #highest = 0;

  constructor(hasPeers: boolean) {
    this.#hasPeers = hasPeers;
  }

  get reportCount(): number {
    return this.#reports.size;
  }

  report({ committee }: HeightScope, from: PublicKey, height: number): void {
    const index = committee.indexOf(from);
    this.#highest = Math.max(this.#highest, height);
    if (height < GENESIS_HEIGHT || index === undefined || index === committee.self) return;
    this.#reports.set(from, Math.min(height, this.#reports.get(from) ?? height));
  }

  /** The standing at this height. It is the same object if nothing has changed. */
  review(scope: HeightScope, standing: Standing): Standing {
    const { context, hasher } = scope;
    if (standing.kind === 'Settled') return standing;
    if (standing.kind === 'Unsure') return this.#fromReports(scope) ?? standing;
    if (context.height < standing.value.through_height) return standing;
    if (standing.value.validators_hash === validatorsHash(hasher, context.validators)) {
      return { kind: 'Settled', value: { through_height: context.height } };
    }
    return this.#fromReports(scope) ?? { kind: 'Unsure' };
  }

  #fromReports({ committee, context, hasher }: HeightScope): Standing | undefined {
    const reporters: number[] = [];
    for (const [key, height] of this.#reports) {
      const index = committee.indexOf(key);
      if (index === undefined) this.#reports.delete(key);
      // A report from further on belongs to a validator set that this peer does not know yet.
      else if (height < context.height) reporters.push(index);
    }
    const highest = Math.max(this.#highest, context.height - 1);
    const withSelf = committee.self === null ? reporters : [...reporters, committee.self];
    const isAtGenesis = highest === GENESIS_HEIGHT && (reporters.length > 0 || !this.#hasPeers);
    if (isAtGenesis && committee.isQuorum(withSelf)) return IN_GOOD_STANDING;
    if (!committee.isQuorum(reporters)) return undefined;
    const validators_hash = validatorsHash(hasher, context.validators);
    return { kind: 'Provisional', value: { through_height: highest + 2, validators_hash } };
  }
}
