import * as model from '@iroha-ts/model';
import { alice, bob, mint, peer, registerPeer } from '../chain.fixture.js';
import {
  bond,
  doubleProposal,
  report,
  runTo,
  stakeOf,
  startNpos,
  startStakeable,
  unbond,
  weights,
} from './staking.fixture.js';

describe('a double signature under NPoS', () => {
  it("burns a share of everyone's stake once, and bars the key", () => {
    const chain = startNpos();
    chain.run(bob, bond(1, 10), unbond(1, 5));
    const evidence = doubleProposal(chain, 1, 3);
    report(chain, evidence, evidence);
    expect(chain.eventNames).toEqual(['AssetDefinition.TotalQuantityChanged', 'Staking.Slashed']);
    expect([stakeOf(chain, alice, 1), stakeOf(chain, bob, 1)]).toEqual(['27', '4.5 4.5@12']);
    expect(weights(chain)).toEqual([30, 0, 20, 10]);
    report(chain, evidence);
    expect(chain.supply()).toBe('1106');
    report(chain, doubleProposal(chain, 1, 4));
    expect(chain.supply()).toBe('1106');

    expect(chain.outcome(alice, bond(1, 100))).toBe('invalid_instruction');
    chain.run(alice, unbond(1, '27'));
    runTo(chain, 19);
    expect(weights(chain)).toEqual([30, 0, 20, 10]);
    expect([chain.balance(alice), chain.balance(bob)]).toEqual(['1027', '4.5']);
  });

  it.each([
    ['unregistering', () => [model.unregisterPeer(peer(0).key)]],
    ['registering again', () => [model.unregisterPeer(peer(0).key), registerPeer(0)]],
  ])('is not escaped by unbonding and %s, nor counted again', (_, leave) => {
    const chain = startNpos();
    chain.run(alice, unbond(0, 40));
    expect(chain.run(alice, ...leave())).toBeNull();
    const evidence = doubleProposal(chain, 0, 3);
    report(chain, evidence);
    expect(chain.supply()).toBe('1106');
    chain.run(alice, model.unregisterPeer(peer(0).key));
    chain.run(alice, registerPeer(0));
    chain.ledger = chain.restored();
    report(chain, evidence);
    expect([chain.supply(), stakeOf(chain, alice, 0)]).toEqual(['1106', '0 36@12']);
  });

  it('reaches funds in the very block that returns them', () => {
    const chain = startNpos();
    chain.run(alice, unbond(0, 40));
    runTo(chain, 12);
    report(chain, doubleProposal(chain, 0, 8));
    expect([chain.supply(), chain.balance(alice)]).toEqual(['1106', '1036']);
  });

  it('costs nothing past the horizon, or from before the switch', () => {
    const chain = startNpos();
    report(chain, doubleProposal(chain, 0, 2));
    runTo(chain, 8);
    report(chain, doubleProposal(chain, 0, 3));
    expect([chain.supply(), weights(chain)]).toEqual(['1110', [40, 30, 20, 10]]);

    const permissioned = startStakeable();
    permissioned.run(alice, bond(0, 40));
    report(permissioned, doubleProposal(permissioned, 0, 2));
    expect([permissioned.supply(), weights(permissioned)]).toEqual(['1110', [1, 1, 1, 1]]);
  });

  it('takes a candidate off a ballot that has closed', () => {
    const chain = startNpos();
    runTo(chain, 8);
    report(chain, doubleProposal(chain, 3, 8));
    expect([chain.ledger.context.epoch, weights(chain)]).toEqual([2, [40, 30, 20, 0]]);
  });

  it('never empties the set', () => {
    const chain = startNpos([40, 30, 20]);
    report(chain, ...[0, 1, 2].map((index) => doubleProposal(chain, index, 3)));
    expect(weights(chain)).toEqual([0, 0, 0, 1]);
    report(chain, doubleProposal(chain, 3, 4));
    runTo(chain, 10);
    expect(weights(chain)).toEqual([0, 0, 0, 1]);
  });

  it('can take everything, and leaves a stake that unbonding zero clears', () => {
    const chain = startNpos(undefined, { slash_fraction_bps: 10_000 });
    report(chain, doubleProposal(chain, 3, 3));
    chain.run(alice, unbond(3, 0));
    runTo(chain, 13);
    expect([chain.supply(), stakeOf(chain, alice, 3)]).toEqual(['1100', undefined]);
  });

  it('burns whole units when the total has no room for a fraction', () => {
    const huge = model.MAX_MANTISSA - 1110n;
    const chain = startNpos([45, 30, 20], {}, [mint(bob, String(huge))]);
    report(chain, doubleProposal(chain, 0, 3));
    expect([chain.supply(), stakeOf(chain, alice, 0)]).toEqual([
      String(model.MAX_MANTISSA - 4n),
      '41',
    ]);
  });
});
