import * as model from '@iroha-ts/model';
import { alice, bob, carol, grant, mint } from '../chain.fixture.js';
import * as t from '../town.fixture.js';
import { admin } from './moves.fixture.js';

/** What the random moves need besides the town. */
export const historyGenesis = () => [
  model.registerAccount(admin),
  ...['CanManageRoles', 'CanResolveEscrowDispute', 'CanReadLedger', 'CanManageDa'].map((kind) =>
    grant(admin, kind),
  ),
  ...[0n, t.BANK].map((id) => grant(admin, 'CanPublishSpaceDirectoryManifest', id)),
  ...[admin, alice, bob, carol, t.keeper, t.vault].map((id) => mint(id, '100')),
];

export function randomFrom(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}
