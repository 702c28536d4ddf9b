import * as model from '@iroha-ts/model';
import fc from 'fast-check';
import {
  account,
  alice,
  bob,
  grant,
  mint,
  pay,
  rose,
  seeded,
  TestChain,
} from '../chain.fixture.js';
import { onCall, runs, trigger } from '../triggers/triggers.fixture.js';

const n = model.parseNumeric;
const dave = account('dave');
const uaid = '11'.repeat(32);
const cbdc = model.deriveAssetDefinitionId('cbdc#wonderland.universal');
const scoped = (holder, value = 7n) => ({
  account: holder,
  definition: cbdc,
  scope: { kind: 'Dataspace', value },
});
const catalog = (dataspaces, lanes = []) =>
  model.setParameter(model.catalogParameter({ dataspaces, lanes }));
const bank = { id: 7n, alias: 'bank', description: null };

const entry = (effect, scope) => ({
  scope: { dataspace: null, program: null, method: null, asset: null, role: null, ...scope },
  effect,
  notes: null,
});
const allow = (max = null, window = 'PerDay', scope = {}) =>
  entry({ kind: 'Allow', value: { max_amount: max && n(max), window } }, scope);
const deny = (scope = {}, reason = 'sanctioned') =>
  entry({ kind: 'Deny', value: { reason } }, scope);
const publish = (entries, fields = {}) => ({
  kind: 'PublishSpaceDirectoryManifest',
  value: {
    manifest: {
      version: 'V1',
      uaid,
      dataspace: 0n,
      issued_ms: 0,
      activation_epoch: 0,
      expiry_epoch: null,
      entries,
      ...fields,
    },
  },
});
const revoke = (revoked_epoch) => ({
  kind: 'RevokeSpaceDirectoryManifest',
  value: { uaid, dataspace: 0n, revoked_epoch, reason: null },
});
const expire = (expired_epoch) => ({
  kind: 'ExpireSpaceDirectoryManifest',
  value: { uaid, dataspace: 0n, expired_epoch },
});

const start = (...extra) =>
  TestChain.start([
    catalog([bank]),
    model.registerAccount(dave, { uaid }),
    model.registerAssetDefinition('cbdc#wonderland.universal', {
      balance_scope_policy: 'DataspaceRestricted',
    }),
    mint(dave, '1000'),
    model.mintAsset(scoped(dave), n('10')),
    grant(alice, 'CanPublishSpaceDirectoryManifest', 0n),
    ...extra,
  ]);
const send = (chain, amount) => chain.run(dave, pay(dave, amount, bob))?.message ?? 'applied';

test.each([
  ['a deny after an allow', [allow(), deny()], /entry 1: sanctioned/],
  ['a deny before an allow', [deny({ asset: rose }), allow()], /entry 0: sanctioned/],
  ['a later, lower allow', [allow(), allow('4')], /allows 4 PerDay/],
  ['a later, higher allow', [allow('4'), allow('5')], /applied/],
  ['no entry', [], /no entry that allows/],
  ["a program's allow", [allow(null, 'PerDay', { program: 'dex' })], /no entry that allows/],
  [
    'denies of other things',
    [allow(), deny({ asset: cbdc }), deny({ method: 'withdraw' }), deny({ role: 'Participant' })],
    /applied/,
  ],
])('a transfer of 5 under %s', (_, entries, outcome) => {
  expect(send(start(publish(entries)), '5')).toMatch(outcome);
});

test('it binds the issuer, triggers and escrows, but not what comes in or other dataspaces', () => {
  const chain = start(publish([deny()]));
  expect(chain.run(alice, pay(dave, '1', alice)).message).toMatch(/sanctioned/);
  const offer = { escrow_id: uaid, asset_definition: rose, amount: n('1'), evidence_hashes: [] };
  expect(chain.run(dave, { kind: 'OpenAssetEscrow', value: offer }).message).toMatch(/sanctioned/);
  chain.run(
    dave,
    trigger('t', onCall(), [pay(dave, '1', bob)], { authority: dave }),
    model.executeTrigger('t'),
  );
  expect(runs(chain)).toEqual(['t: not_permitted']);
  expect(chain.outcome(bob, pay(bob, '1', dave))).toBe('applied');
  const inBank = model.transferAsset(scoped(dave), n('1'), bob);
  expect(chain.outcome(dave, inBank)).toBe('applied');
  expect(start(publish([deny()], { dataspace: 7n })).outcome(dave, inBank)).toBe('not_permitted');
});

test.each(['', 'x'])(
  "a failed run's long reason is cut to text that can be stored (%j)",
  (shift) => {
    const chain = start(publish([deny({}, shift + '🌹'.repeat(200))]));
    chain.run(
      dave,
      trigger('t', onCall(), [pay(dave, '1', bob)], { authority: dave }),
      model.executeTrigger('t'),
    );
    expect(chain.tip.events.events.at(-1).event.value.value.failure.message.isWellFormed()).toBe(
      true,
    );
  },
);

test('it holds from its activation to its expiry, both included', () => {
  const chain = start(publish([allow()], { activation_epoch: 3, expiry_epoch: 4 }));
  const outcomes = [2, 3, 4, 5].map(() => send(chain, '1').split(' ').at(-1));
  expect(outcomes).toEqual(['Pending', 'applied', 'applied', 'Expired']);
});

test.each([
  [revoke, 'Revoked'],
  [expire, 'Expired'],
])('only a publisher ends it, and only a new one undoes that (%#)', (end, status) => {
  const chain = start(publish([allow('5')]));
  expect(send(chain, '5')).toBe('applied');
  for (const each of [end(0), publish([allow()])])
    expect(chain.outcome(dave, each)).toBe('not_permitted');
  chain.run(alice, end(0));
  expect(send(chain, '1')).toContain(status);
  expect(chain.outcome(alice, end(99))).toBe('invalid_state');
  chain.run(alice, publish([allow('5')]));
  expect(send(chain, '5')).toBe('applied');
});

test('a manifest that could not work is refused', () => {
  const chain = start();
  expect(chain.outcome(alice, revoke(0))).toBe('not_found');
  expect(chain.outcome(alice, publish([], { dataspace: 7n }))).toBe('not_permitted');
  expect(chain.run(alice, publish([], { expiry_epoch: 1 })).message).toMatch(/never be active/);
  expect(chain.run(alice, publish([allow(), deny({ dataspace: 7n })])).message).toMatch(
    /entry 1 would never apply/,
  );
});

test('a rejected transaction uses none of the allowance', () => {
  const chain = start(publish([allow('5')]));
  expect(chain.run(dave, pay(dave, '3', bob), pay(dave, '3', bob)).instruction).toBe(1);
  expect(send(chain, '5')).toBe('applied');
});

test('no window ever passes its limit, and an amount counts at most a fiftieth longer', () => {
  const step = fc.tuple(
    fc.oneof(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 1, max: 1100 })),
    fc.integer({ min: 1, max: 6 }),
  );
  const property = fc.property(fc.array(step, { minLength: 10, maxLength: 30 }), (steps) => {
    const chain = start(publish([allow('10', 'PerSlot')]));
    const sent = [];
    let now = chain.nextTimeMs;
    const within = (ms) =>
      sent.reduce((sum, [at, amount]) => sum + (at > now - ms ? amount : 0), 0);
    for (const [gap, amount] of steps) {
      const transaction = chain.transaction(dave, [pay(dave, String(amount), bob)]);
      const { report } = chain.commit(
        chain.block([transaction], { creation_time_ms: (now += gap) }),
      );
      if (report.transactions[0].rejection) expect(within(1020) + amount).toBeGreaterThan(10);
      else sent.push([now, amount]);
      expect(within(1000)).toBeLessThanOrEqual(10);
    }
    expect(chain.restored().stateRoot).toBe(chain.ledger.stateRoot);
  });
  fc.assert(property, { ...seeded, numRuns: 12 });
});

test('the catalog only grows', () => {
  const chain = start();
  const lane = {
    id: 1,
    alias: 'fast',
    dataspace: 7n,
    description: null,
    proof_scheme: 'merkle_sha256',
  };
  expect(chain.outcome(alice, catalog([bank], [lane]))).toBe('applied');
  for (const each of [
    catalog([]),
    catalog([bank]),
    catalog([{ ...bank, alias: 'other' }], [lane]),
    catalog([bank], [{ ...lane, dataspace: 0n }]),
    catalog([bank, { ...bank, id: 8n }], [lane]),
    catalog([bank], [lane, { ...lane, id: 2, alias: 'lost', dataspace: 9n }]),
  ]) {
    expect(chain.outcome(alice, each)).toBe('invalid_parameter');
  }
  expect(chain.outcome(dave, model.transferAsset(scoped(dave, 9n), n('1'), bob))).toBe('not_found');
});
