import * as model from '@iroha-ts/model';
import {
  account,
  alice,
  bob,
  burn,
  genesis,
  mint,
  pay,
  peer,
  TestChain,
} from '../chain.fixture.js';
import { MAX_UNBONDINGS } from '../staking/records.js';
import { MAX_RELEASES_PER_BLOCK } from '../staking/releases.js';
import {
  bond,
  runTo,
  settings,
  stakeOf,
  startNpos,
  startStakeable,
  unbond,
} from '../staking/staking.fixture.js';

const coin = model.deriveAssetDefinitionId('coin#universal');
const wholeCoins = [
  model.registerAssetDefinition('coin#universal', { spec: { scale: 0 } }),
  mint(bob, '50', coin),
  model.transferAssetDefinition(genesis, coin, alice),
];

describe('Bond', () => {
  it('moves funds where not even their issuer can reach them, and keeps the total', () => {
    const chain = startStakeable();
    expect(chain.run(bob, bond(1, '7.5'))).toBeNull();
    expect(chain.eventNames).toEqual(['Staking.Bonded']);
    expect([chain.balance(bob), stakeOf(chain, bob, 1)]).toEqual(['2.5', '7.5']);
    expect(chain.supply()).toBe('1110');
    for (const theft of [pay(bob, '3', alice), burn(bob, '3'), unbond(1, '1')]) {
      expect(chain.outcome(alice, theft)).toBe('insufficient_funds');
    }
  });

  it.each([
    ['insufficient_funds', [bond(0, 51)]],
    ['not_found', [bond(4, 5)]],
    ['invalid_scale', [bond(0, '5.5')]],
    ['invalid_instruction', [bond(0, 2)]],
    ['invalid_instruction', [bond(0, 5), unbond(0, 3)]],
    ['insufficient_funds', [bond(0, 5), unbond(0, 6)]],
  ])('and Unbond reject as %s, and change nothing (%#)', (code, instructions) => {
    const least = model.parseNumeric('3');
    const chain = startStakeable({ stake_asset: coin, min_nomination_bond: least }, wholeCoins);
    expect(chain.outcome(bob, ...instructions)).toBe(code);
    expect(chain.tip.changes).toEqual([]);
  });

  it('names the missing parameter on a chain without one', () => {
    expect(TestChain.start().run(alice, bond(0, 1)).message).toContain('sumeragi_npos_parameters');
  });

  it('refuses a pool too large to divide exactly', () => {
    const huge = `1${'0'.repeat(130)}`;
    expect(startStakeable({}, [mint(bob, huge)]).outcome(bob, bond(0, huge))).toBe('overflow');
  });

  it('pins the stake asset until the last funds are back', () => {
    const chain = startStakeable({}, wholeCoins);
    chain.run(bob, bond(0, 5), unbond(0, 5));
    expect(chain.outcome(alice, settings({ stake_asset: coin }))).toBe('in_use');
    runTo(chain, 7);
    expect(chain.outcome(alice, settings({ stake_asset: coin }))).toBe('applied');
  });
});

describe('Unbond', () => {
  it('returns funds a horizon after the last epoch that they can weigh in', () => {
    // Epoch 1 is heights 3 to 8, and its ballot closes with block 5. Epoch 2 ends at 14.
    const chain = startNpos();
    for (const amount of [1, 2, 3, 4]) chain.run(alice, unbond(0, amount));
    expect(stakeOf(chain, alice, 0)).toBe('30 6@12 4@18');
    runTo(chain, 12);
    expect(chain.balance(alice)).toBe('1000');
    chain.commit();
    expect([chain.balance(alice), chain.eventNames]).toEqual(['1006', ['Staking.Released']]);
    runTo(chain, 19);
    expect([chain.balance(alice), stakeOf(chain, alice, 0)]).toEqual(['1010', '30']);
  });

  it('waits longer once the horizon is raised', () => {
    const chain = startStakeable();
    chain.run(bob, bond(0, 10), unbond(0, 10));
    chain.run(alice, settings({ evidence_horizon_blocks: 9 }));
    runTo(chain, 11);
    expect([chain.balance(bob), stakeOf(chain, bob, 0)]).toEqual([undefined, '0 10@11']);
  });

  it('limits how many parts one stake waits for', () => {
    const chain = startStakeable({ evidence_horizon_blocks: 100 });
    chain.run(alice, bond(0, 100));
    for (let count = 0; count < MAX_UNBONDINGS; count++) chain.run(alice, unbond(0, 1));
    expect(chain.outcome(alice, unbond(0, 1))).toBe('limit_exceeded');
  });

  it('releases a bounded number in one block, and the rest in the next', () => {
    const crowd = Array.from({ length: MAX_RELEASES_PER_BLOCK + 1 }, (_, n) => account(`s${n}`));
    const funding = crowd.flatMap((id) => [model.registerAccount(id), mint(id, '1')]);
    const chain = startStakeable({}, funding);
    chain.commit(chain.block(crowd.map((id) => chain.transaction(id, [bond(0, 1), unbond(0, 1)]))));
    runTo(chain, 7);
    expect(crowd.filter((id) => chain.balance(id) === undefined)).toEqual(crowd.slice(-1));
    chain.commit();
    expect(chain.balance(crowd.at(-1))).toBe('1');
  });

  it('keeps funds that a balance has no room for, without holding up others', () => {
    const chain = startStakeable();
    const huge = `1${'0'.repeat(150)}`;
    chain.run(bob, bond(0, 10), unbond(0, '0.000001'));
    chain.run(alice, mint(bob, huge), bond(0, 5), unbond(0, 5));
    runTo(chain, 8);
    expect([chain.balance(alice), stakeOf(chain, bob, 0)]).toEqual([
      '1100',
      '9.999999 0.000001@10',
    ]);
    chain.run(bob, burn(bob, huge));
    runTo(chain, 11);
    expect(chain.balance(bob)).toBe('0.000001');
  });

  it('works for a peer that has been unregistered', () => {
    const chain = startNpos();
    expect(chain.run(alice, model.unregisterPeer(peer(3).key), unbond(3, 10))).toBeNull();
    runTo(chain, 13);
    expect([chain.balance(alice), stakeOf(chain, alice, 3)]).toEqual(['1010', undefined]);
  });
});
