import { equalBytes } from '@iroha-ts/codec';
import { nextDemotions } from '@iroha-ts/consensus';
import type { BlockHeader, ChainContext } from '@iroha-ts/model';
import { InvalidBlockError } from '../errors.js';
import { nextTerm } from '../staking/epochs.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';

/** After the transactions: decides who validates and who leads the next height. */
export function endBlock(
  world: World,
  header: BlockHeader,
  context: ChainContext | undefined,
): void {
  const before = world.schedule.get();
  const demotions = context
    ? nextDemotions({
        validators: context.validators,
        leaders: context.leaders,
        height: header.height,
        view: header.view,
        demotions: before.demotions,
      })
    : [];
  const active = world.peers
    .get()
    .filter(({ active_from }) => active_from <= world.height + 1)
    .map(({ key }) => key);
  const after = { ...nextTerm(world, before, active), demotions };
  // Most blocks change nothing here, and then store nothing.
  if (!equalBytes(tables.schedule.encode(before), tables.schedule.encode(after))) {
    world.schedule.set(after);
  }
  // The last validator cannot be unregistered, so only genesis can fail this.
  if (after.validators.length === 0) {
    throw new InvalidBlockError(
      'genesis',
      'no peer would validate the next block: the topology needs at least one (kagami takes --peer-pop)',
    );
  }
}
