import * as model from '@iroha-ts/model';
import { alice, bob, carol, log, mint, pay, rose, set } from '../chain.fixture.js';
import { EXECUTOR, tables } from '../index.js';
import { fees, hashOf, nameSignatories, openEscrow, propose } from '../town.fixture.js';
import { onCall, runs, trigger } from '../triggers/triggers.fixture.js';
import { call, code, example, ProgramChain, script, spending, textOf } from './programs.fixture.js';

const ROSE = `asset_definition("${textOf(rose)}")`;
const custom = (payload) => ({ kind: 'Custom', value: { payload: model.jsonOf(payload) } });
const capAt = (cap) => custom({ asset: textOf(rose), cap });
const validating = (body, rest = '') => code(`kotoage fn validate() { ${body} } ${rest}`);
const right = (kind, destination, name, payload = null) => ({
  kind,
  value: {
    kind: 'Permission',
    value: { object: { name, payload: model.jsonOf(payload) }, destination },
  },
});
const installed = (chain) => chain.ledger.get(tables.executor, EXECUTOR);

function startCapped() {
  return ProgramChain.start([model.upgradeExecutor(example('transfer_cap')), capAt('5')]);
}

describe('the transfer cap', () => {
  it('holds from genesis, needs no gas_limit, and leaves the built-in rules in force', () => {
    const chain = startCapped();
    expect(chain.outcome(bob, pay(bob, '3', carol))).toBe('applied');
    expect(chain.gasUsed).toBeGreaterThan(0);
    expect(chain.run(bob, log(), pay(bob, '3', carol))).toEqual({
      code: 'not_permitted',
      instruction: 1,
      message: 'the executor denies Transfer.Asset: that makes 6 today, over the cap of 5',
    });
    expect(chain.run(carol, pay(bob, '1', carol)).message).toMatch(/is not the holder/);
    expect(chain.outcome(bob, pay(bob, '2', carol))).toBe('applied');
  });

  it('holds for escrows, scripts, contracts, proposals and triggers', () => {
    const chain = startCapped();
    const taking = `transfer_asset(authority(), authority(), ${ROSE}, 6);`;
    const contract = chain.deploy(code(`kotoage fn take() { ${taking} }`));
    chain.must(bob, nameSignatories(bob, [carol]));
    for (const [authority, work] of [
      [bob, openEscrow(hashOf(1), rose, 6)],
      [bob, script(taking)],
      [bob, call(contract, 'take', undefined, spending(rose, '6'))],
      [carol, propose(bob, [pay(bob, '6', carol)])],
    ]) {
      expect(chain.send(authority, work)).toMatch(/over the cap/);
    }
    chain.must(alice, trigger('t', onCall(), [pay(alice, '6', bob)]), model.executeTrigger('t'));
    expect(runs(chain)).toEqual(['t: not_permitted']);
  });

  it('is set by holders of the token that it declares', () => {
    const chain = startCapped();
    expect(chain.send(bob, capAt('9'))).toMatch(/^not_permitted: .*CanSetTransferCap/);
    expect(chain.outcome(bob, right('Grant', bob, 'CanSetTransferCap'))).toBe('not_permitted');
    expect(chain.outcome(alice, right('Grant', bob, 'CanFly'))).toBe('invalid_permission');
    chain.must(alice, right('Grant', bob, 'CanSetTransferCap'));
    chain.must(bob, capAt('9'), pay(bob, '9', carol));
  });
});

describe('an executor', () => {
  it('waives the permission check of the one instruction that it allows, and no invariant', () => {
    const chain = ProgramChain.start();
    chain.upgrade(
      validating(
        'let k = instruction_kind(); if k == "Mint.Asset" || k == "Custom" || k == "Burn.Asset" { allow(); }',
      ),
    );
    expect(chain.outcome(bob, mint(bob, '1'))).toBe('applied');
    expect(chain.run(bob, mint(bob, '1'), pay(alice, '1', bob))).toMatchObject({
      code: 'not_permitted',
      instruction: 1,
    });
    chain.must(bob, nameSignatories(bob, [carol]));
    expect(chain.outcome(carol, propose(bob, [pay(alice, '1', bob)]))).toBe('not_permitted');
    expect(
      chain.outcome(bob, model.burnAsset(model.assetIdOf(rose, alice), model.parseNumeric('101'))),
    ).toBe('insufficient_funds');
  });

  it('cannot give away accounts by allowing Custom instructions', () => {
    const chain = ProgramChain.start();
    chain.upgrade(validating('allow();'));
    expect(chain.outcome(bob, nameSignatories(alice, [bob]))).toBe('not_permitted');
  });

  it('rejects the transaction when a program shows it an instruction that cannot be encoded', () => {
    const chain = ProgramChain.start();
    chain.upgrade(validating('instruction_json();'));
    const calling = `call_contract("${hashOf(1)}", "${'f'.repeat(300)}", json("null"));`;
    expect(chain.send(bob, script(calling))).toMatch(/^program_failed: .*255/);
  });

  it('judges what its own handler runs, to a bounded depth, and runs nothing while it judges', () => {
    const chain = ProgramChain.start();
    const minting = `mint_asset(authority(), ${ROSE}, 1);`;
    chain.upgrade(validating('', `kotoage fn custom() { ${minting} }`));
    expect([chain.outcome(bob, custom({})), chain.outcome(alice, custom({}))]).toEqual([
      'not_permitted',
      'applied',
    ]);
    chain.must(alice, set('Executor', 'ExecutionDepth', 1));
    expect(chain.outcome(alice, custom({}))).toBe('limit_exceeded');
    chain.upgrade(validating(minting));
    expect(chain.outcome(alice, log())).toBe('program_failed');
  });

  it('has tokens with payloads, in roles too, which mean nothing once it is gone', () => {
    const chain = ProgramChain.start();
    const asking =
      'info(has_permission(authority(), "CanX")); info(has_permission(authority(), "CanX", json("{\\"a\\":1}")));';
    const ask = (by) => (chain.send(by, script(asking)), chain.logs.join());
    chain.upgrade(validating('allow();', 'kotoage fn migrate() { define_permission("CanX"); }'));
    chain.must(
      alice,
      right('Grant', bob, 'CanX', { a: 2 }),
      model.registerRole('r', carol, [{ name: 'CanX', payload: '{ "a": 1 }' }]),
    );
    expect([alice, bob, carol].map(ask)).toEqual(['false,false', 'true,false', 'true,true']);
    chain.must(alice, model.upgradeExecutor());
    expect(ask(bob)).toBe('false,false');
    chain.must(alice, right('Revoke', bob, 'CanX', { a: 2 }));
  });

  it("has each transaction's share of its fuel, and then the transaction's own gas", () => {
    const chain = ProgramChain.start([set('Executor', 'Fuel', 10_000)]);
    chain.upgrade(validating('let n = 0; for i in range(100) { n += i; }'));
    const many = Array(30).fill(log());
    expect(chain.outcome(bob, log())).toBe('applied');
    expect(chain.run(bob, ...many)).toMatchObject({
      code: 'out_of_gas',
      message: expect.stringMatching(/gas_limit/),
    });
    expect(chain.gasUsed).toBe(10_000);
    expect(chain.send(bob, many)).toBe('applied');
    expect(chain.send(bob, script('while true {}'), 5000)).toMatch(/^out_of_gas/);
    expect(chain.gasUsed).toBe(5000);
  });
});

it('a block holds no more transactions than the executor has fuel for, while there is one', () => {
  const chain = ProgramChain.start([set('Block', 'MaxTransactions', 4096)]);
  const most = () => chain.ledger.context.parameters.block.max_transactions;
  chain.upgrade(validating(''));
  expect(most()).toBe(550);
  chain.must(alice, model.upgradeExecutor());
  expect(most()).toBe(4096);
});

describe('an upgrade', () => {
  it.each([
    [
      validating('', 'kotoage fn migrate() { define_permission("CanX"); fail("no"); }'),
      /^program_failed/,
    ],
    [validating('', 'kotoage fn migrate() { while true {} }'), /^out_of_gas/],
    [
      validating('', 'kotoage fn migrate() { define_permission("CanManagePeers"); }'),
      /^invalid_permission/,
    ],
    [code('kotoage fn other() {}'), /needs the entry point validate/],
    [Uint8Array.of(1), /^invalid_program/],
  ])('that fails leaves the old executor in place (%#)', (bytecode, reason) => {
    const chain = startCapped();
    expect(chain.upgrade(bytecode)).toMatch(reason);
    expect(chain.tip.changes).toEqual([]);
    expect(chain.send(bob, pay(bob, '6', carol))).toMatch(/over the cap/);
  });

  it("migrates the last executor's state", () => {
    const chain = ProgramChain.start();
    const counting = validating(
      '',
      'state int version; kotoage fn migrate() { version += 1; info(version); }',
    );
    chain.upgrade(counting);
    chain.upgrade(counting);
    expect([chain.logs, chain.eventNames.at(-1)]).toEqual([['2'], 'Executor.Upgraded']);
  });

  it.each(['deny("no");', 'fail("no");', 'while true {}'])(
    'frees a chain from "%s", fees or not',
    (body) => {
      const chain = ProgramChain.start([fees(null), model.upgradeExecutor(validating(body))]);
      expect(chain.send(alice, log(), 1, { gas_asset_id: textOf(rose) })).toMatch(/executor/);
      expect(chain.outcome(alice, model.upgradeExecutor())).toBe('applied');
      expect(installed(chain)).toBeUndefined();
    },
  );

  it('can be proposed past an executor that denies all, and is never one that it can allow', () => {
    const chain = ProgramChain.start([nameSignatories(alice, [carol])]);
    chain.upgrade(validating('allow();'));
    expect(chain.outcome(bob, model.upgradeExecutor())).toBe('not_permitted');
    chain.upgrade(validating('deny("no");'));
    expect(chain.outcome(carol, propose(alice, [log()]))).toBe('not_permitted');
    chain.must(carol, propose(alice, [model.upgradeExecutor()]));
    expect(installed(chain)).toBeUndefined();
  });
});
