// The examples' own rules. How the ledger runs programs is tested beside this file.
import * as model from '@iroha-ts/model';
import { address, alice, bob, carol, grant, mint, pay, rose } from '../chain.fixture.js';
import {
  amount,
  hashOf,
  nameSignatories,
  onEscrow,
  openEscrow,
  propose,
  vault,
} from '../town.fixture.js';
import { onCall, trigger } from '../triggers/triggers.fixture.js';
import { call, code, coin, example, ProgramChain, spending, textOf } from './programs.fixture.js';

test('the token sale keeps to its stock and its limit, and stays closed', () => {
  const chain = ProgramChain.start();
  const terms = { token: textOf(coin), payment: textOf(rose), price: '0.5', limit: 4 };
  const sale = chain.deploy(example('token_sale'), terms);
  const buy = (by, count) =>
    chain.send(by, call(sale, 'buy', { amount: count }, spending(rose, '9')));
  chain.must(alice, pay(alice, '6', sale.account, coin), mint(carol, '9'));

  expect([buy(bob, 0), buy(bob, -1)]).toEqual(Array(2).fill(expect.stringMatching(/at least one/)));
  expect(buy(bob, 3)).toBe('applied');
  expect(buy(bob, 2)).toMatch(/you may buy only 1 more/);
  expect(buy(carol, 4)).toMatch(/only 3 tokens are left/);
  expect(chain.view(sale, 'bought_by', { buyer: address(bob) }).result).toBe(3);
  expect(chain.balance(sale.account)).toBe('1.5');

  expect(chain.send(alice, call(sale, 'close'))).toBe('applied');
  expect(buy(carol, 1)).toMatch(/the sale is closed/);
  expect(chain.view(sale, 'status').result).toEqual({ open: false, sold: 3, stock: '0' });
});

test('the escrow desk bounds offers, splits a dispute, and counts only released trades', () => {
  const chain = ProgramChain.start([grant(alice, 'CanResolveEscrowDispute')]);
  const desk = chain.deploy(example('escrow_wrapper'), { asset: textOf(rose), max_amount: '3' });
  const step = (by, entry, index, args = {}) => {
    const id = hashOf(index);
    return chain.send(
      by,
      call(desk, entry, { id, amount: '3', ...args }, spending(rose, '9', [id])),
    );
  };
  expect(step(bob, 'open', 1, { amount: '3.1' })).toMatch(/at most 3/);
  chain.must(bob, openEscrow(hashOf(9), rose, 1));
  expect(step(carol, 'accept', 9)).toMatch(/no such offer/);

  const steps = [
    ...[1, 2, 3].map((index) => [bob, 'open', index]),
    [bob, 'cancel', 1],
    [carol, 'accept', 2],
    [carol, 'mark_payment_sent', 2],
    [bob, 'release', 2],
    [carol, 'accept', 3],
    [carol, 'dispute', 3, { evidence: 'no reply' }],
  ];
  expect(steps.map((each) => step(...each))).toEqual(steps.map(() => 'applied'));
  expect(step(carol, 'resolve', 3, { buyer_amount: '3' })).toMatch(/^not_permitted/);
  expect(step(alice, 'resolve', 3, { buyer_amount: '4' })).toMatch(/3 - 4 is negative/);
  expect(step(alice, 'resolve', 3, { buyer_amount: '1' })).toBe('applied');
  expect([chain.balance(bob), chain.balance(carol)]).toEqual(['5', '4']);
  expect(chain.view(desk, 'record_of', { seller: address(bob) }).result).toEqual({
    trades: 1,
    volume: '3',
  });
});

describe('the transfer cap', () => {
  const capAt = (cap) => ({
    kind: 'Custom',
    value: { payload: model.jsonOf({ asset: textOf(rose), cap }) },
  });
  const startCapped = () =>
    ProgramChain.start([model.upgradeExecutor(example('transfer_cap')), capAt('7')]);
  const isOverCap = (rejection) => /over the cap of 7/.test(rejection?.message);

  it('adds up every way that funds leave an account', () => {
    const chain = startCapped();
    const taking = `transfer_asset(authority(), contract_account(), "${textOf(rose)}", 1);`;
    const taker = chain.deploy(code(`kotoage fn take() { ${taking} }`));
    const one = pay(bob, '1', carol);

    chain.must(bob, one, one);
    chain.must(alice, one);
    chain.must(bob, openEscrow(hashOf(1), rose, 1), onEscrow('CancelAssetEscrow', hashOf(1)));
    expect(chain.send(bob, call(taker, 'take', undefined, spending(rose, '1')))).toBe('applied');
    chain.must(bob, trigger('t', onCall(), [one], { authority: bob }), model.executeTrigger('t'));
    chain.must(bob, nameSignatories(bob, [carol]));
    chain.must(carol, propose(bob, [one]));

    expect(isOverCap(chain.run(alice, pay(bob, '0.001', carol)))).toBe(true);
    expect(chain.balance(bob)).toBe('4');
    chain.must(alice, pay(alice, '7', bob), pay(alice, '900', bob, coin));
  });

  it("does not lock a sale's funds", () => {
    const chain = startCapped();
    const terms = { token: textOf(coin), payment: textOf(rose), price: '4', limit: 1 };
    const sale = chain.deploy(example('token_sale'), terms);
    chain.must(alice, pay(alice, '2', sale.account, coin));
    for (const buyer of [alice, bob]) {
      const buy = call(sale, 'buy', { amount: 1 }, spending(rose, '4'));
      expect(chain.send(buyer, buy)).toBe('applied');
    }
    const withdraw = call(sale, 'withdraw', { asset: textOf(rose), amount: '7' });
    expect(chain.send(alice, call(sale, 'close'))).toMatch(/over the cap/);
    expect(chain.send(bob, withdraw)).toMatch(/only the seller/);
    expect(chain.send(alice, withdraw)).toBe('applied');
    expect(chain.balance(sale.account)).toBe('1');
  });

  it('counts across a block, for a multisig controller too, and starts again each day', () => {
    const chain = startCapped();
    chain.must(
      alice,
      model.registerAccount(vault),
      model.mintAsset(model.assetIdOf(rose, vault), amount(30)),
    );
    const overs = (count, delayMs = 0) => {
      const creation_time_ms = chain.nextTimeMs + delayMs;
      chain.commit(chain.block([], { creation_time_ms }));
      const transfers = Array.from({ length: count }, () =>
        chain.transaction(alice, [pay(vault, '3', bob)]),
      );
      const { report } = chain.commit(chain.block(transfers));
      return report.transactions.map(({ rejection }) => isOverCap(rejection));
    };
    expect(overs(3)).toEqual([false, false, true]);
    expect(overs(1, 60_000)).toEqual([true]);
    expect(overs(3, 86_400_000)).toEqual([false, false, true]);
    expect(chain.balance(vault)).toBe('18');
  });
});
