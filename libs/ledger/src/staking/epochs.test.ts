import * as model from '@iroha-ts/model';
import { alice, log, peer, set, TestChain } from '../chain.fixture.js';
import {
  bond,
  runTo,
  settings,
  stage,
  startNpos,
  startStakeable,
  unbond,
  weights,
} from './staking.fixture.js';

describe('the switch to NPoS', () => {
  it('takes reveals once staged, and elects for exactly the staged height', () => {
    const chain = startStakeable();
    chain.run(alice, bond(0, 40), bond(1, 30), bond(2, 20), bond(3, 9));
    expect(chain.ledger.context.wants_seed_reveal).toBe(false);
    chain.run(alice, ...stage(6));
    runTo(chain, 5);
    expect(chain.ledger.context).toMatchObject({ mode: 'Permissioned', wants_seed_reveal: true });
    expect(weights(chain)).toEqual([1, 1, 1, 1]);
    expect(chain.commit().nextValidators).toHaveLength(3);
    expect(weights(chain)).toEqual([40, 30, 20, 0]);
    expect(chain.ledger.context).toMatchObject({
      mode: 'Npos',
      epoch: 1,
      parameters: { sumeragi: { next_mode: null, mode_activation_height: null } },
    });
  });

  it('needs the settings, a stake asset that exists, and a height still to come', () => {
    expect(TestChain.start().outcome(alice, ...stage(9))).toBe('not_found');
    const chain = startStakeable();
    expect(chain.outcome(alice, ...stage(2))).toBe('invalid_parameter');
    const stake_asset = model.deriveAssetDefinitionId('gold#universal');
    expect(chain.outcome(alice, settings({ stake_asset }))).toBe('not_found');
    const empty = { kind: 'Custom', value: { id: model.NPOS_PARAMETERS_ID, payload: '{}' } };
    expect(chain.run(alice, model.setParameter(empty))).toMatchObject({
      code: 'invalid_parameter',
      message: expect.stringContaining('stake_asset'),
    });
  });

  it('can be called off before it happens, and not undone after', () => {
    const back = set('Sumeragi', 'NextMode', 'Permissioned');
    const chain = startStakeable();
    chain.run(alice, ...stage(4));
    chain.run(alice, back);
    runTo(chain, 6);
    expect(chain.ledger.context).toMatchObject({ mode: 'Permissioned', wants_seed_reveal: false });
    expect(chain.outcome(alice, set('Sumeragi', 'NextMode', 'Npos'))).toBe('invalid_parameter');
    expect(startNpos().run(alice, back).message).toContain('back to Permissioned');
  });
});

describe('epochs', () => {
  it('count stake that was bonded when the ballot closed', () => {
    const chain = startNpos();
    runTo(chain, 5);
    chain.run(alice, bond(3, 15));
    chain.run(alice, bond(2, 7));
    runTo(chain, 8);
    expect([chain.ledger.context.epoch, weights(chain)]).toEqual([1, [40, 30, 20, 10]]);
    chain.commit();
    expect([chain.ledger.context.epoch, weights(chain)]).toEqual([2, [40, 30, 20, 25]]);
    expect(chain.tip.events.events[0].event.value).toMatchObject({
      kind: 'EpochStarted',
      value: { index: 2, first_height: 9, last_height: 14 },
    });
    runTo(chain, 15);
    expect(weights(chain)).toEqual([40, 30, 27, 25]);
  });

  it('hand the chain to no early bonder', () => {
    expect(weights(startNpos([1000]))).toEqual([1, 1, 1, 1]);
    expect(weights(startNpos([1000, 10, 10]))).toEqual([20, 10, 10, 0]);
  });

  it('keep the set, without the weight of departed stake, when too few qualify', () => {
    const chain = startNpos([40, 30, 20]);
    chain.run(alice, unbond(0, 40));
    runTo(chain, 9);
    expect(weights(chain)).toEqual([1, 1, 1, 0]);
  });

  it('lose an unregistered validator at once, but never the last', () => {
    const chain = startNpos([40, 30, 20]);
    const unregister = (index) => model.unregisterPeer(peer(index).key);
    chain.run(alice, unregister(1));
    expect(weights(chain)).toEqual([20, 0, 20, 0]);
    expect(chain.outcome(alice, unregister(0), unregister(2))).toBe('in_use');
  });
});

describe('the seed', () => {
  const seedAfter = (step) => {
    const chain = startNpos();
    while (chain.ledger.context.epoch === 1) step(chain);
    return chain.ledger.context.epoch_seed;
  };

  it('depends on who proposed, and on nothing that a proposer puts in a block', () => {
    const plain = seedAfter((chain) => chain.commit());
    expect(plain).not.toBe(startNpos().ledger.context.epoch_seed);
    expect(seedAfter((chain) => chain.run(alice, log()))).toBe(plain);
    expect(seedAfter((chain) => chain.commit(chain.block([], { view: 1 })))).not.toBe(plain);
  });

  it('starts from epoch_seed, which is fixed by the first reveal', () => {
    const epoch_seed = 'ab'.repeat(32);
    const seeds = [[], [settings({ epoch_seed })]].map((change) => {
      const chain = startStakeable();
      chain.run(alice, ...change, ...stage(3));
      return chain.ledger.context.epoch_seed;
    });
    expect(seeds[0]).not.toBe(seeds[1]);
    expect(startNpos().outcome(alice, settings({ epoch_seed }))).toBe('invalid_parameter');
  });

  it("invalidates a block whose reveal is missing, or is not its proposer's for this height", () => {
    const chain = startNpos();
    const { genesis_hash, height } = chain.ledger.context;
    const { proposer } = chain.block().header;
    const [leader, other] = [true, false].map((leads) =>
      [0, 1, 2, 3].map((index) => peer(index)).find(({ key }) => (key === proposer) === leads),
    );
    const reveal = ({ signer }, at) => signer.sign(model.seedRevealMessage(genesis_hash, at));
    const execute = (...values) =>
      chain.ledger.execute(
        chain.block([], { sections: values.map((value) => ({ kind: 'SeedReveal', value })) }),
      );
    const right = reveal(leader, height);
    expect(execute(right).header.height).toBe(height);
    const wrong = [reveal(other, height), reveal(leader, height + 1), Uint8Array.of(...right, 0)];
    for (const values of [[], [new Uint8Array()], ...wrong.map((value) => [value])]) {
      expect(() => execute(...values)).toThrow(expect.objectContaining({ rule: 'sections' }));
    }
  });
});
