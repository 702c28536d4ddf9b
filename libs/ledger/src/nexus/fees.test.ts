import * as model from '@iroha-ts/model';
import { alice, bob, carol, json, log, pay, rose, stranger, TestChain } from '../chain.fixture.js';
import { tables } from '../index.js';
import { MAX_UNPAID_RETRIES } from '../triggers/limits.js';
import {
  dueMs,
  onCall,
  onPreCommit,
  onSchedule,
  runs,
  tick,
  trigger,
} from '../triggers/triggers.fixture.js';

const n = model.parseNumeric;
const ROSE = 'rose#wonderland.universal';
const tariff = (fields = {}) => ({
  asset_definition: rose,
  base: n('1'),
  per_instruction: n('0.5'),
  per_byte: n('0'),
  per_gas: n('0'),
  ...fields,
});
const fees = (sink, tariffs = [tariff()]) =>
  model.setParameter(model.feesParameter({ tariffs, sink }, json));

function paying(chain, who, instructions, choices = {}) {
  const entries = Object.entries({ gas_asset_id: ROSE, ...choices }).sort();
  const metadata = new Map(entries.map(([key, value]) => [key, model.jsonOf(value)]));
  const { report } = chain.commit(
    chain.block([chain.transaction(who, instructions, { metadata })]),
  );
  return report.transactions[0].rejection;
}

test('the fee goes to the sink, and is kept when the transaction is rejected', () => {
  const chain = TestChain.start([fees(carol)]);
  expect(
    paying(chain, bob, [log(), log()], { gas_asset_id: model.formatAssetDefinitionId(rose) }),
  ).toBeNull();
  expect(paying(chain, bob, [pay(bob, '8', alice)]).code).toBe('insufficient_funds');
  expect(chain.eventNames).toEqual(['Asset.FeePaid']);
  expect([chain.balance(bob), chain.balance(carol), chain.supply()]).toEqual(['6.5', '3.5', '110']);
});

test('without a sink it is burned, and bytes are those of the envelope', () => {
  const chain = TestChain.start([
    fees(null, [tariff({ base: n('0'), per_instruction: n('0'), per_byte: n('0.001') })]),
  ]);
  const transaction = chain.transaction(bob, [log()], {
    metadata: new Map([['gas_asset_id', model.jsonOf(ROSE)]]),
  });
  chain.commit(chain.block([transaction]));
  expect(n(chain.supply())).toEqual({
    mantissa: BigInt(110_000 - transaction.envelope.length),
    scale: 3,
  });
});

test('a transaction that cannot pay changes nothing', () => {
  const chain = TestChain.start([fees(null)]);
  expect(chain.run(bob, log()).message).toMatch(/gas_asset_id must name .*rose#wonderland/);
  expect(paying(chain, carol, [log()]).message).toMatch(/fee cannot be paid: insufficient funds/);
  expect(paying(chain, bob, [log()], { fee_limit: '1.4' }).message).toMatch(
    /1.5, above the fee_limit/,
  );
  for (const bad of [
    '',
    'tea#wonderland.universal',
    '0OIl',
    '🌹'.repeat(50),
    'z'.repeat(2000),
    null,
    ['x'],
  ]) {
    expect(paying(chain, bob, [log()], { gas_asset_id: bad }).code).toBe('fee_unpaid');
    expect(paying(chain, bob, [log()], { fee_limit: bad }).code).toBe('fee_unpaid');
  }
  expect([chain.eventNames, chain.supply()]).toEqual([[], '110']);
  expect(paying(chain, bob, [log()], { fee_limit: '1.5' })).toBeNull();
});

test('setting parameters is free, so a fee that nobody can pay can be taken back', () => {
  const chain = TestChain.start([fees(null, [tariff({ base: n('5000') })])]);
  expect(chain.outcome(bob, fees(null, []))).toBe('fee_unpaid');
  expect(chain.outcome(alice, fees(null, []), log())).toBe('fee_unpaid');
  chain.run(alice, fees(null, []));
  expect(chain.outcome(bob, log())).toBe('applied');
});

test('a schedule of fees must name what exists, which then stays', () => {
  const chain = TestChain.start([fees(carol)]);
  const tea = model.deriveAssetDefinitionId('tea#wonderland.universal');
  expect(chain.outcome(alice, fees(stranger))).toBe('not_found');
  expect(chain.outcome(alice, fees(null, [tariff({ asset_definition: tea })]))).toBe('not_found');
  expect(chain.outcome(alice, fees(null, [tariff(), tariff()]))).toBe('invalid_parameter');
  expect(paying(chain, alice, [model.unregister('AssetDefinition', rose)]).code).toBe('in_use');
  expect(() => TestChain.start([fees(stranger)])).toThrow(/the parameter fees/);
});

describe('a proposal pays for the instructions in it', () => {
  const spec = { signatories: [{ account: bob, weight: 1 }], quorum: 1, transaction_ttl_ms: 1000 };
  const named = model.multisigInstruction(
    { kind: 'Register', value: { account: carol, spec } },
    json,
  );
  const proposal = model.multisigInstruction(
    {
      kind: 'Propose',
      value: { account: carol, instructions: [log(), log(), log()], transaction_ttl_ms: null },
    },
    json,
  );

  test('in a transaction', () => {
    const chain = TestChain.start([named, fees(null)]);
    expect([paying(chain, bob, [proposal]), chain.balance(bob)]).toEqual([null, '7.0']);
  });

  test('in a run', () => {
    const chain = TestChain.start([
      named,
      fees(null),
      trigger('t', onPreCommit, [proposal], { authority: bob }),
    ]);
    expect([tick(chain), chain.balance(bob)]).toEqual([['t'], '7.0']);
  });
});

test('a trigger that cannot pay is unregistered, unless it takes calls', () => {
  const chain = TestChain.start([
    fees(null),
    trigger('each', onPreCommit, [], { authority: carol }),
    trigger('often', onSchedule(0, 1), [], { authority: carol }),
    trigger('called', onCall(), [], { authority: carol }),
    model.grantPermission({ kind: 'CanExecuteTrigger', value: 'called' }, bob, json),
  ]);
  paying(chain, bob, [model.executeTrigger('called')]);
  expect(runs(chain)).toEqual(['called: fee_unpaid', 'each: fee_unpaid', 'often: fee_unpaid']);
  expect(['each', 'often', 'called'].filter((id) => chain.ledger.get(tables.triggers, id))).toEqual(
    ['called'],
  );
  expect(dueMs(chain)).toBeNull();
});

test('a retry policy buys only so many unpaid blocks', () => {
  const retry_policy = { max_retries: 1000, retry_after_ms: 1 };
  const chain = TestChain.start([
    fees(null),
    trigger('t', onSchedule(0, 1), [], { authority: carol, retry_policy }),
  ]);
  const all = [];
  while (dueMs(chain) !== null && all.length < 50) all.push(...tick(chain));
  expect(all).toEqual(Array(1 + MAX_UNPAID_RETRIES).fill('t: fee_unpaid'));
});
