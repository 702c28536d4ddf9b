import type { Instruction } from '@iroha-ts/model';
import { type PlaneContext, TransactionRejected } from '@iroha-ts/planes';
import { retry } from '@iroha-ts/platform';

/** A block's transactions share a bound on their work, which others may have used up. */
function isCrowdedOut(error: unknown): boolean {
  return error instanceof TransactionRejected && error.code === 'limit_exceeded';
}

/** Sends a host's instruction until a block has room for it. Any other rejection is thrown. */
export async function submitUntilJudged(
  plane: Pick<PlaneContext, 'submit'>,
  instruction: Instruction,
  signal: AbortSignal,
): Promise<void> {
  const pace = { signal, retryable: isCrowdedOut, firstDelayMs: 2000, maxDelayMs: 60_000 };
  await retry(() => plane.submit([instruction], { signal }), pace);
}
