import { type Executable, GAS_LIMIT_KEY, type Instruction } from '@iroha-ts/model';
import type { Session } from './session.js';
import { sign } from './signing.js';

/** Undefined if `--metadata` has a limit. */
export async function estimateGas(
  session: Session,
  work: readonly Instruction[] | Executable,
): Promise<number | undefined> {
  if ((await session.metadata()).has(GAS_LIMIT_KEY)) return undefined;
  return session.client.estimateGas((gasLimit) => sign(session, work, gasLimit));
}
