import { ToriiError } from '@iroha-ts/client';
import { type Executable, GAS_LIMIT_KEY, type Instruction } from '@iroha-ts/model';
import type { Session } from './session.js';
import { readMetadata, sign } from './signing.js';

/** The state may change before the transaction runs, and a first write costs more than a second. */
const MARGIN = 1.5;
const LEAST_SPARE_GAS = 5000;

/**
 * What a dry run needs, with a margin. Undefined if `--metadata` has a limit. Where no dry run can be
 * had, such as on a private chain, it is a tenth of a block's gas.
 */
export async function estimateGas(
  session: Session,
  work: readonly Instruction[] | Executable,
): Promise<number | undefined> {
  if ((await readMetadata(session)).has(GAS_LIMIT_KEY)) return undefined;
  const { fuel } = (await session.client.parameters()).parameters.smart_contract;
  const fallback = Math.ceil(fuel / 10);
  try {
    const { gas_used, rejection } = await session.client.dryRun(
      await sign(session, work, fallback),
    );
    // The trial's own limit may be more than the account can pay for.
    if (rejection?.code === 'fee_unpaid') return Math.ceil(fallback / 10);
    return Math.min(Math.ceil(gas_used * MARGIN) + LEAST_SPARE_GAS, fuel);
  } catch (error) {
    if (error instanceof ToriiError) return fallback;
    throw error;
  }
}
