// An executor program, stake, fees, and a last block that leaves work waiting in each table that is usually empty.
import * as f from '@iroha-ts/ledger/fixtures';
import * as model from '@iroha-ts/model';
import { example, script, textOf } from '../../libs/ledger/src/programs/programs.fixture.js';
import { act, providerId } from '../../libs/ledger/src/sorafs/storage.fixture.js';
import * as staking from '../../libs/ledger/src/staking/staking.fixture.js';
import { onSchedule } from '../../libs/ledger/src/triggers/triggers.fixture.js';
import { withGas } from './ledger-story.fixture.js';
import { ABSENT, commitmentOf } from './planes-story.fixture.js';
import { alice, bob } from './recorder.fixture.js';

const [LIAR, LEAVER] = [2, 3];
const YEAR_2200_MS = Date.UTC(2200, 0);

/** Two more validators are elected, and go again, so that the real one can go on alone. */
function stake(chain, real) {
  const { height } = chain.ledger.context;
  chain.must(
    alice,
    ...[LIAR, LEAVER].map((index) => f.registerPeer(index)),
    staking.settings({ min_validators: 2, epoch_length_blocks: 4, evidence_horizon_blocks: 1000 }),
    model.bond(real, f.amount(40)),
    staking.bond(LIAR, 30),
    staking.bond(LEAVER, 20),
    ...staking.stage(height + 2),
  );
  staking.runTo(chain, height + 7);
  staking.report(chain, staking.doubleProposal(chain, LIAR, height + 5));
  const leaving = [LIAR, LEAVER].map((index) => model.unregisterPeer(f.peer(index).key));
  chain.must(alice, staking.unbond(LEAVER, 20), ...leaving);
  expect(chain.ledger.context.validators.map(({ key }) => key)).toEqual([real]);
}

function executor(chain) {
  chain.apply(chain.transaction(alice, [model.upgradeExecutor(example('transfer_cap'))], withGas));
  const payload = model.jsonOf({ asset: textOf(f.coin), cap: '5' });
  chain.steps(
    [alice, { kind: 'Custom', value: { payload } }],
    [bob, f.pay(bob, '1', alice, f.coin)],
  );
}

export function closingStory(chain) {
  executor(chain);
  stake(chain, chain.ledger.context.validators[0].key);
  const endless = { authority: alice, filter: f.BY_CALL, instructions: script('while true {}') };
  const setUp = [
    f.trigger('overdue', alice, [f.log()], onSchedule(chain.nextTimeMs + 100, 500), 3),
    f.trigger('distant', alice, [f.log()], onSchedule(YEAR_2200_MS), 1),
    f.trigger('watcher', alice, [f.log()], f.ANY_DATA, 100),
    model.registerTrigger('endless', { ...endless, ...withGas }),
    f.fees(bob),
  ];
  chain.apply(chain.transaction(alice, setUp, withGas));
  const waiting = [
    ...Array(6).fill(model.executeTrigger('endless')),
    act('LimitProviderCapacity', { provider_id: providerId(ABSENT), limit_bytes: 500_000 }),
  ];
  chain.apply(
    chain.transaction(alice, waiting, f.PAYING),
    chain.transaction(f.planeAuthority('da'), [commitmentOf(chain, 2)]),
  );
}
