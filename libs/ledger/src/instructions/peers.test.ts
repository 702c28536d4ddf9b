import { publicKeyFrom } from '@iroha-ts/crypto';
import * as model from '@iroha-ts/model';
import { alice, bob, crypto, peer, registerPeer, TestChain } from '../chain.fixture.js';
import { Ledger } from '../index.js';

const validatorKeys = (chain) => chain.ledger.context.validators.map(({ key }) => key);
const keysOf = (...indexes) => indexes.map((index) => peer(index).key).sort();
const unregister = (index) => model.unregisterPeer(peer(index).key);

describe('peers', () => {
  it('validate from the next height, and the result commits to the new set', () => {
    const chain = TestChain.start();
    expect(chain.tip.nextValidators).toEqual([{ key: peer(0).key, weight: 1n }]);
    chain.run(alice, registerPeer(2), registerPeer(1));
    expect(validatorKeys(chain)).toEqual(keysOf(0, 1, 2));
    expect(chain.tip.result.next_validators_hash).toBe(
      model.validatorsHash(chain.hasher, chain.tip.nextValidators),
    );
    expect(chain.commit().nextValidators).toBeNull();
    chain.run(alice, unregister(0));
    expect([validatorKeys(chain), chain.ledger.context.peers]).toEqual([
      keysOf(1, 2),
      keysOf(1, 2),
    ]);
  });

  it('wait for activation_at, even across a restart', () => {
    const chain = TestChain.start();
    chain.run(alice, registerPeer(1, { activation_at: 5 }), registerPeer(2, { activation_at: 1 }));
    expect(chain.ledger.context.peers).toEqual(keysOf(0, 1, 2));
    chain.ledger = chain.restored();
    chain.commit();
    expect([chain.ledger.context.height, validatorKeys(chain)]).toEqual([4, keysOf(0, 2)]);
    expect(chain.commit().nextValidators).toHaveLength(3);
  });

  it.each([
    ['a repeat', registerPeer(0), 'already_exists'],
    ["another key's proof", registerPeer(1, { pop: peer(0).pop }), 'invalid_instruction'],
    ['no proof', registerPeer(1, { pop: new Uint8Array() }), 'invalid_instruction'],
    ['an Ed25519 key', registerPeer(1, { peer: bob }), 'invalid_instruction'],
    ['an expiry', registerPeer(1, { expiry_at: 9 }), 'unsupported'],
    [
      'an HSM',
      registerPeer(1, { hsm: { provider: 'p', key_label: 'k', slot: null } }),
      'unsupported',
    ],
    ['a stranger to unregister', unregister(1), 'not_found'],
  ])('are refused for %s', (_case, instruction, code) => {
    expect(TestChain.start().outcome(alice, instruction)).toBe(code);
  });

  it('never lose their last validator, and one that is still waiting does not count', () => {
    const chain = TestChain.start();
    expect(chain.outcome(alice, unregister(0))).toBe('in_use');
    expect(chain.outcome(alice, registerPeer(1, { activation_at: 9 }), unregister(0))).toBe(
      'in_use',
    );
    expect(chain.outcome(alice, registerPeer(1), unregister(0))).toBe('applied');
    expect(validatorKeys(chain)).toEqual(keysOf(1));
  });

  it('number at most MAX_VALIDATORS', () => {
    const chain = TestChain.start();
    // Hundreds of real proofs would take many seconds, and are not what this is about.
    const loader = Ledger.restore({ ...crypto, bls: { verifyPossession: () => true } });
    loader.add([...chain.entries.values()]);
    chain.ledger = loader.finish(chain.tip);
    const more = Array.from({ length: model.MAX_VALIDATORS }, (_, index) =>
      registerPeer(0, { peer: publicKeyFrom('bls_normal', new Uint8Array(48).fill(index)) }),
    );
    expect(chain.run(alice, ...more)).toMatchObject({ code: 'limit_exceeded', instruction: 255 });
    expect(chain.outcome(alice, ...more.slice(1))).toBe('applied');
    expect(chain.ledger.context.leaders).toHaveLength(model.MAX_VALIDATORS);
  });
});

it('demotes a leader that lost its view, and remembers that across a restart', () => {
  const chain = TestChain.start([1, 2, 3].map((index) => registerPeer(index)));
  const [silent] = chain.ledger.context.leaders;
  chain.commit(chain.block([], { view: 1 }));
  chain.ledger = chain.restored();
  for (let height = 0; height < 5; height++) {
    expect(chain.ledger.context.leaders.at(-1)).toBe(silent);
    expect(chain.commit().changes).toEqual([]);
  }
});
