import type { ChainParameters } from '@iroha-ts/model';

/** Enough to judge an ordinary transaction, whose sender should not have to think of gas. */
const LEAST_EXECUTOR_ALLOWANCE = 100_000;

/** While an executor's program is installed, a block holds no more than its fuel can judge. */
export function limitsInForce(parameters: ChainParameters, hasExecutor: boolean): ChainParameters {
  const most = Math.max(1, Math.floor(parameters.executor.fuel / LEAST_EXECUTOR_ALLOWANCE));
  if (!hasExecutor || parameters.block.max_transactions <= most) return parameters;
  return { ...parameters, block: { ...parameters.block, max_transactions: most } };
}
