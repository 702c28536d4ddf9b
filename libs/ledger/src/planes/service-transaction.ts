import {
  type AccountId,
  type Instruction,
  instructionName,
  type ServiceKey,
  signatoryOf,
} from '@iroha-ts/model';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { PLANE_INSTRUCTIONS } from './plane-instructions.js';

/** Lets any other transaction pass at the cost of one look-up. */
const KINDS = new Set(
  Object.values(PLANE_INSTRUCTIONS).flatMap((names) => names.map((name) => name.split('.')[0])),
);

/**
 * The plane that a transaction is from: its key signed, and it holds that plane's instructions
 * alone. A key's own registration counts, when nothing else travels with it.
 */
export function serviceBehind(
  world: World,
  authority: AccountId,
  instructions: readonly Instruction[],
): ServiceKey | undefined {
  const [first] = instructions;
  if (first === undefined || world.isGenesis) return undefined;
  if (first.kind === 'RegisterServiceKey') {
    const { service } = first.value;
    return instructions.length === 1 && service.key === signatoryOf(authority)
      ? service
      : undefined;
  }
  const signer = KINDS.has(first.kind) ? signatoryOf(authority) : undefined;
  if (signer === undefined) return undefined;
  const rows = world.rows(tables.serviceKeys);
  const [id] = rows.by('signer').keys(signer);
  if (id === undefined) return undefined;
  const service = rows.known(id);
  const allowed = PLANE_INSTRUCTIONS[service.plane];
  return instructions.every((each) => allowed.includes(instructionName(each)))
    ? service
    : undefined;
}
