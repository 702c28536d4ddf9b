import * as model from '@iroha-ts/model';
import { alice, bob, carol, grant, json, log, mint, pay, rose, set } from '../chain.fixture.js';
import { RehearsalLimitError, tables } from '../index.js';
import {
  onAsset,
  onCall,
  onPreCommit,
  onSchedule,
  runs,
  tick,
  trigger,
} from '../triggers/triggers.fixture.js';
import { call, code, ProgramChain, script, textOf } from './programs.fixture.js';
import { RUNAWAYS } from './runaways.fixture.js';

const FUEL = 1_000_000;
const start = () =>
  ProgramChain.start([set('SmartContract', 'Fuel', FUEL), set('SmartContract', 'Memory', 65_536)]);
const spin = script('while true {}');
const gas = (limit) => ({ metadata: model.withGasLimit(limit) });

describe("a transaction's gas", () => {
  it('is all that a runaway costs: the rest of its block applies', () => {
    const chain = start();
    const runaways = RUNAWAYS.map(({ program }) => chain.withGas(bob, program, 200_000));
    const block = chain.block([...runaways, chain.transaction(bob, [pay(bob, '1', carol)])]);
    const outcomes = chain.commit(block).report.transactions;
    expect(
      outcomes.map(({ rejection }) => rejection && `${rejection.code}: ${rejection.message}`),
    ).toEqual([...RUNAWAYS.map(({ reason }) => expect.stringMatching(reason)), null]);
    expect([outcomes[0].gas_used, outcomes.at(-1).gas_used]).toEqual([200_000, 0]);
  });

  it('is exact, whether or not the code has run before', () => {
    const chain = start();
    const contract = chain.deploy(code('kotoage fn f() { info("x"); }'));
    chain.send(bob, call(contract, 'f'));
    const needed = chain.gasUsed;
    expect(chain.send(bob, call(contract, 'f'), needed)).toBe('applied');
    expect(chain.send(bob, call(contract, 'f'), needed - 1)).toMatch(/^out_of_gas: .*gas_limit/);
  });

  it.each([
    [0, /needs the metadata gas_limit/],
    [FUEL + 1, /this chain allows 1000000/],
    [-1, /whole number/],
    ['lots', /whole number/],
  ])('cannot be %p', (limit, reason) => {
    expect(start().send(bob, spin, limit)).toMatch(reason);
  });

  it('is set aside by its block, which is invalid with more than the fuel', () => {
    const chain = start();
    const block = (...limits) =>
      chain.block(limits.map((limit) => chain.withGas(bob, log(), limit)));
    expect(() => chain.ledger.execute(block(FUEL / 2, FUEL / 2, 1))).toThrow(/ask for 1000001 gas/);
    expect(chain.ledger.execute(block(FUEL / 2, FUEL / 2)).report.transactions).toHaveLength(2);
  });

  it('pays for what its instructions touch', () => {
    const chain = start();
    const logging = (length) => {
      chain.send(
        bob,
        script(`let text = "${'x'.repeat(length)}"; for i in range(50) { info(text); }`),
      );
      return chain.gasUsed;
    };
    expect(logging(1001) - logging(1)).toBeGreaterThan(50 * 1000 * 4);
  });

  it('is paid for by its limit, even when it runs out', () => {
    const prices = ['1', '0', '0', '0.0001'].map(model.parseNumeric);
    const [base, per_instruction, per_byte, per_gas] = prices;
    const tariffs = [{ asset_definition: rose, base, per_instruction, per_byte, per_gas }];
    const chain = ProgramChain.start([
      model.setParameter(model.feesParameter({ tariffs, sink: carol }, json)),
    ]);
    const paying = { gas_asset_id: textOf(rose) };
    expect(chain.send(bob, spin, 20_000, paying)).toMatch(/^out_of_gas/);
    expect(Number(chain.balance(carol))).toBe(3);
    expect(chain.send(bob, spin, 90_000, paying)).toMatch(/^fee_unpaid/);
    expect(chain.gasUsed).toBe(0);
  });

  it('is reported by a dry run, which has less', () => {
    const chain = ProgramChain.start();
    const rehearse = (work) =>
      chain.ledger.rehearse(chain.withGas(bob, work, 9_000_000), chain.nextTimeMs);
    const program = script('info("x");');
    chain.send(bob, program);
    expect(rehearse(program).gas_used).toBe(chain.gasUsed);
    expect(() => rehearse(spin)).toThrow(RehearsalLimitError);
  });
});

describe("a trigger's program", () => {
  it('gets the arguments of its call, its event, or its instant', () => {
    const chain = start();
    const telling = script('info(trigger_event());');
    const adder = chain.deploy(code('kotoage fn add(a: int) { info(a + 1); }'));
    const calling = {
      kind: 'ContractCall',
      value: { contract_address: adder.address, entrypoint: 'add', payload: null },
    };
    const instant_ms = chain.nextTimeMs + 5000;
    const once = { ...gas(90_000), repeats: { kind: 'Exactly', value: 1 } };
    const triggers = [
      trigger('add', onCall(), calling, once),
      trigger('watch', onAsset(null, 'Added'), telling, once),
      trigger('alarm', onSchedule(instant_ms), telling, once),
    ];
    expect(chain.send(alice, triggers)).toBe('applied');
    expect(chain.outcome(alice, model.executeTrigger('add', model.jsonOf('x'.repeat(5000))))).toBe(
      'limit_exceeded',
    );
    chain.must(alice, model.executeTrigger('add', '{"a":41}'), mint(bob, '7'));
    expect(chain.logs.map(JSON.parse)).toMatchObject([
      42,
      { Data: { Asset: { Minted: { quantity: '7' } } } },
    ]);
    tick(chain, instant_ms + 1);
    expect(chain.logs.map(JSON.parse)).toEqual([{ Time: { instant_ms } }]);
  });

  it.each([
    [spin, {}, /needs the metadata gas_limit/],
    [spin, gas(FUEL / 10 + 1), /this chain allows 100000/],
    [{ kind: 'Ivm', value: Uint8Array.of(1) }, gas(9), /^invalid_program/],
    [
      { kind: 'ContractCall', value: { contract_address: 'x', entrypoint: 'f', payload: null } },
      gas(9),
      /^invalid_instruction/,
    ],
  ])('is checked when it is registered (%#)', (program, options, reason) => {
    expect(start().send(alice, trigger('t', onCall(), program, options))).toMatch(reason);
  });

  it('is not told the words of a failure, which a later release may change', () => {
    const chain = start();
    const onEnd = { kind: 'TriggerCompleted', value: { trigger_id: 'bad', outcome_type: null } };
    chain.send(alice, [
      trigger('bad', onCall(), [pay(alice, '9999', bob)]),
      trigger('watch', onEnd, script('info(trigger_event());'), gas(90_000)),
    ]);
    chain.must(alice, model.executeTrigger('bad'));
    expect(JSON.parse(chain.logs[0]).Data.TriggerRun.Completed.failure).toEqual({
      code: 'insufficient_funds',
      instruction: 0,
      message: '',
    });
  });

  it("is told of others' events on a private chain only while its authority may read them", () => {
    const chain = ProgramChain.start([grant(alice, 'CanReadLedger')], { access: 'Private' });
    const telling = script('info(trigger_event());');
    chain.send(alice, trigger('spy', onAsset(null, 'Added'), telling, gas(90_000)));
    chain.must(bob, pay(bob, '1', carol));
    expect(chain.logs.at(-1)).toMatch(/Transferred/);
    chain.must(alice, { ...grant(alice, 'CanReadLedger'), kind: 'Revoke' });
    chain.must(bob, pay(bob, '1', carol));
    expect(chain.logs).toEqual(['null']);
  });

  it('keeps no view of the block that registered it', () => {
    const chain = start();
    chain.send(alice, trigger('t', onCall(), spin, gas(9)));
    const { value } = chain.ledger.get(tables.executables, 't');
    expect(value.buffer.byteLength).toBe(spin.value.length);
  });

  it('waits, with its event, once the block has used its gas for triggers', () => {
    const chain = start();
    const ids = [...'abcdefghi'];
    const program = script('assert(json_has(trigger_event(), "Block"), "no event"); while true {}');
    const triggers = ids.map((id) => trigger(id, onPreCommit, program, gas(FUEL / 10)));
    expect(chain.send(alice, triggers)).toBe('applied');
    expect(chain.ledger.get(tables.triggerCounts, '-').gas_used).toBe(4 * (FUEL / 10));
    expect([runs(chain), tick(chain), tick(chain)].map((each) => each.length)).toEqual([4, 4, 1]);
    expect(runs(chain)).toEqual(['i: out_of_gas']);
  });
});
