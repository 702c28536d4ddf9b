import { GasMeter } from '@iroha-ts/ivm';
import type { Meter } from '../state/meter.js';

/** The price of a unit of the `Meter`'s weight, when a program causes it. */
export const GAS_PER_WEIGHT = 4;

/**
 * The gas of one transaction or trigger run. Programs draw on `limit`. The executor's program has
 * an allowance of its own, so that ordinary transactions need no limit, and then draws on it too.
 */
export class CallGas {
  private programs: GasMeter | undefined;
  private executor: GasMeter | undefined;
  private allowanceUsed = 0;
  private paidWeight = 0;

  constructor(
    readonly limit: number,
    private readonly allowance: number,
  ) {}

  get used(): number {
    return this.allowanceUsed + (this.programs?.used ?? 0);
  }

  /** What pays for the work that is being done now. */
  get meter(): GasMeter {
    return this.executor ?? (this.programs ??= new GasMeter(this.limit));
  }

  /** Runs the executor's program, and all that it sets off, on at most `most`. */
  forExecutor<T>(most: number, work: () => T): T {
    if (this.executor) return work();
    const programs = this.meter;
    const allowanceLeft = this.allowance - this.allowanceUsed;
    const executor = new GasMeter(Math.min(most, allowanceLeft + programs.remaining));
    this.executor = executor;
    try {
      return work();
    } finally {
      this.executor = undefined;
      const free = Math.min(executor.used, allowanceLeft);
      this.allowanceUsed += free;
      programs.charge(executor.used - free);
    }
  }

  /** Charges for the weight that `work` spends, but for what programs within it have paid. */
  weighing<T>(weights: Meter, work: () => T): T {
    const unpaidBefore = weights.spent - this.paidWeight;
    const result = work();
    const due = weights.spent - this.paidWeight - unpaidBefore;
    this.paidWeight += due;
    this.meter.charge(GAS_PER_WEIGHT * due);
    return result;
  }
}
