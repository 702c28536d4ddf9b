import { fromBase64, toHex } from '@iroha-ts/codec';
import { verifyStateProof } from '@iroha-ts/crypto';
import * as model from '@iroha-ts/model';
import { hasVectors, readJsonVector } from '@iroha-ts/testing';
import {
  alice,
  asset,
  bob,
  carol,
  crypto,
  genesis,
  grant,
  mint,
  pay,
  registerPeer,
  rose,
  standardGenesis,
  stranger,
  TestChain,
} from './chain.fixture.js';
import { balanceKey, balancePrefix, Ledger, parseBalanceKey, tables } from './index.js';

const paying = (chain, amount) => chain.block([chain.transaction(bob, [pay(bob, amount, carol)])]);

describe('executions', () => {
  it('of one height coexist, and only the committed one has any effect', () => {
    const chain = TestChain.start();
    const blocks = ['1', '2', '10'].map((amount) => paying(chain, amount));
    const [first, second, third] = blocks.map((block) => chain.ledger.execute(block));
    expect(chain.balance(bob)).toBe('10');
    expect(second.result).toEqual(chain.restored().execute(blocks[1]).result);

    chain.ledger.discard(first);
    expect(() => chain.ledger.commit(first)).toThrow('discarded');
    chain.ledger.commit(second);
    chain.ledger.discard(second);
    for (const stale of [second, third])
      expect(() => chain.ledger.commit(stale)).toThrow('block 2');
    expect([chain.balance(bob), chain.balance(carol)]).toEqual(['8', '2']);
    expect(chain.ledger.stateRoot).toBe(second.result.state_root);
    expect(chain.ledger.context).toBe(second.nextContext);
  });

  it('of two first blocks coexist, even with different hash functions', () => {
    const [blake, sm3] = [new TestChain(), new TestChain({ default_hash: 'sm3-256' })];
    const rival = blake.block([blake.transaction(genesis, [registerPeer(1)])]);
    sm3.ledger.execute(rival);
    sm3.commit(sm3.block([sm3.transaction(genesis, standardGenesis())]));
    expect(sm3.outcome(bob, pay(bob, '1', carol))).toBe('applied');
    expect(sm3.restored().context).toEqual(sm3.ledger.context);
    expect(sm3.ledger.context.prev_block_hash).toBe(
      model.blockHash(crypto.hashFunction('sm3-256'), sm3.tip.header),
    );
  });

  it('undo a rejected transaction alone, and list each touched entry once', () => {
    const chain = TestChain.start();
    const { report, events, changes } = chain.commit(
      chain.block([
        chain.transaction(bob, [pay(bob, '4', carol)]),
        chain.transaction(bob, [
          model.registerAccount(stranger),
          pay(bob, '6', stranger),
          pay(bob, '1', carol),
        ]),
        chain.transaction(bob, [pay(bob, '1', carol)]),
      ]),
    );
    expect(report.transactions.map(({ rejection }) => rejection?.instruction)).toEqual([
      undefined,
      2,
      undefined,
    ]);
    expect(events.events.map(({ transaction }) => transaction)).toEqual([0, 0, 2]);
    expect(changes.map(({ key }) => parseBalanceKey(key))).toEqual(
      [bob, carol].map((accountKey) => ({
        accountKey,
        definition: rose,
        scope: { kind: 'Global' },
      })),
    );
    expect([chain.balance(bob), chain.balance(carol)]).toEqual(['5', '5']);
  });

  it("pass on this peer's own failure, rather than record it as a rejection", () => {
    const chain = TestChain.start();
    const verifyPossession = () => {
      throw new RangeError('out of memory');
    };
    const loader = Ledger.restore({ ...crypto, bls: { verifyPossession } });
    loader.add([...chain.entries.values()]);
    const block = chain.block([chain.transaction(alice, [registerPeer(1)])]);
    expect(() => loader.finish(chain.tip).execute(block)).toThrow('out of memory');
  });
});

describe('restoring', () => {
  const isBalance = ({ table }) => table === tables.balances.id;
  const replacing = (value) => (all) => all.map((it) => (isBalance(it) ? { ...it, value } : it));

  it.each([
    ['give the state root', (all) => all.filter((entry) => entry !== all.find(isBalance))],
    ['give the state root', (all) => [...all, { ...all.find(isBalance), key: 'extra' }]],
    ['give the state root', replacing(tables.balances.encode(model.parseNumeric('999')))],
    ['in balances twice', (all) => [...all, all.find(isBalance)]],
    ['does not decode', replacing(Uint8Array.of(1, 200))],
    ['has version 2', replacing(Uint8Array.of(2))],
    ['no table 999', (all) => [...all, { ...all[0], table: 999 }]],
    ['cannot be a key', (all) => [...all, { ...all.find(isBalance), key: 'k'.repeat(1025) }]],
    ['no chain entry', () => []],
  ])('refuses damaged entries: %s', (text, damage) => {
    const chain = TestChain.start();
    expect(() => chain.restored(damage([...chain.entries.values()]))).toThrow(
      expect.objectContaining({ code: 'corrupt_state', message: expect.stringContaining(text) }),
    );
  });
});

it('proves a balance and an absence against the root in the result', () => {
  const chain = TestChain.start();
  const [held, absent] = [bob, carol].map((holder) => {
    const key = balanceKey(asset(holder));
    const { value, proof } = chain.ledger.prove(tables.balances, key);
    const claim = { table: tables.balances.id, key, value };
    expect(verifyStateProof(chain.hasher, chain.tip.result.state_root, claim, proof)).toBe(true);
    expect(key.startsWith(balancePrefix(holder, rose))).toBe(true);
    return value;
  });
  expect([tables.balances.decode(held), absent]).toEqual([model.parseNumeric('10'), null]);
});

// A change here forks every existing chain, and makes its stored state unreadable.
it('keeps its golden roots and its stored form', () => {
  const chain = TestChain.start([grant(carol, 'CanTransferAsset', asset(bob))]);
  chain.commit(
    chain.block([
      chain.transaction(carol, [pay(bob, '2.50', carol)]),
      chain.transaction(carol, [mint(carol, '1')]),
    ]),
  );
  const key = `${bob}/${rose}/global`;
  expect(toHex(chain.entries.get(`10 ${key}`).value)).toBe('010602000000ee020402000000');
  expect(chain.tip.result.state_root).toBe(
    'e45353432ddc6f61147e615ab3d9e2d4f86d31840cfae46715af81bac8aed7e9',
  );
  expect(chain.tip.resultHash).toBe(
    'ada7f8dd42a99e2d6b4b405002501dd6acb5ef0f4def9cec7bbc6711282da7e5',
  );
});

(hasVectors ? it : it.skip)("applies the Java SDK's transfer", () => {
  const vector = readJsonVector('iroha3/sdk_vectors/java_transfer.json');
  const envelope = model.envelopeFromNoritoBody(fromBase64(vector.versioned_base64));
  const transaction = model.decodeNativeTransaction(envelope, crypto);
  const { chain: chainId, authority, creation_time_ms } = transaction.payload;
  const funded = (amount) =>
    TestChain.start([model.registerAccount(authority), mint(authority, amount)], {
      chain: chainId,
    });
  const [rich, poor] = ['12.50', '12.49'].map((amount) => {
    const chain = funded(amount);
    chain.commit(chain.block([transaction], { creation_time_ms }));
    return chain;
  });
  expect(model.verifyTransactionSignature(transaction, crypto)).toBe(true);
  expect(rich.tip.report.transactions).toMatchObject([
    { hash: vector.transaction_hash, rejection: null },
  ]);
  expect([rich.eventNames, rich.balance(authority)]).toEqual([['Asset.Transferred'], '12.50']);
  expect(poor.tip.report.transactions[0].rejection.code).toBe('insufficient_funds');
});
