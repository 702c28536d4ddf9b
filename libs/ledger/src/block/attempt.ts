import type { AccountId, Executable, Json, NamedDefinitions, Rejection } from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { runInstructions } from '../instructions/registry.js';
import { runProgram } from '../programs/executables.js';
import type { World } from '../state/world.js';
import { requireNamedDefinitions } from './named-definitions.js';

/** Takes the fee, then applies the executable whole or says why not. A fee once taken is kept. */
export function attempt(
  world: World,
  transaction: number | null,
  executable: Executable,
  authority: AccountId,
  pay?: () => void,
  named?: NamedDefinitions,
  mandate?: Json,
): Rejection | null {
  let position: number | null = null;
  try {
    if (pay) world.atomically(transaction, pay);
    if (named) requireNamedDefinitions(world, named);
    world.atomically(transaction, () =>
      executable.kind === 'Instructions'
        ? runInstructions(world, executable.value, authority, (index) => (position = index))
        : runProgram(world, executable, authority, mandate),
    );
    return null;
  } catch (error) {
    // Any other error is this peer's own trouble. Calling it a rejection would fork the chain.
    if (!(error instanceof RejectionError)) throw error;
    return { code: error.code, instruction: position, message: error.message };
  }
}
