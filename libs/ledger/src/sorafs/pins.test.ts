import * as model from '@iroha-ts/model';
import { alice, bob, carol, grant } from '../chain.fixture.js';
import { tables } from '../index.js';
import { act, CAPACITY, contentOf, providerId, service, Storage } from './storage.fixture.js';

const retire = ({ digest }, owner = null) =>
  act('RetirePinManifest', { digest, owner, reason: null });
const DAY = 86_400_000;

test('a pin is active once a provider has proved it, and is then ordered from another', async () => {
  const [storage, content] = [new Storage(), await contentOf(3)];
  expect(storage.dueMs).toBeNull();
  storage.must(alice, content.register);
  expect(storage.pin(content)).toMatchObject({ status: 'Pending', root_cid: content.root });
  expect(storage.ordered()).toEqual([]);
  await storage.complete(0, content);
  expect(storage.chain.eventNames).toEqual(
    ['ChallengePassed', 'OrderCompleted', 'PinActivated', 'OrderIssued'].map(
      (it) => `Sorafs.${it}`,
    ),
  );
  await storage.fill(content);
  expect(storage.holders(content)).toHaveLength(2);
  expect(storage.chain.outcome(alice, content.register)).toBe('already_exists');
  expect(storage.chain.restored().context).toEqual(storage.chain.ledger.context);

  storage.must(alice, retire(content));
  expect([storage.all(tables.orders), storage.all(tables.quotas)]).toEqual([[], []]);
  expect(storage.provider(0).used_bytes).toBe(0);
  expect(storage.dueMs).toBeNull();
  storage.chain.commit(
    storage.chain.block([], { creation_time_ms: storage.chain.nextTimeMs + 7 * DAY }),
  );
  expect([storage.all(tables.pins), storage.all(tables.challenges)]).toEqual([[], []]);
});

test("a false registration, and its retirement, leave the true owner's pin alone", async () => {
  const [storage, content, junk] = [new Storage(), await contentOf(3), await contentOf(5)];
  storage.must(bob, model.registerPin(content.manifest, junk));
  await storage.store(content);
  storage.must(bob, retire(content));
  expect(storage.pin(content)).toMatchObject({ status: 'Active', por: content.por.commitment });
  expect(storage.holders(content)).toHaveLength(2);
});

test('retention runs from the last renewal, and an unused pin lapses', async () => {
  const storage = new Storage(1, { challenge_interval_ms: 365 * DAY });
  const [kept, unused] = [await contentOf(3, { retention_epoch: 2n }), await contentOf(5)];
  await storage.store(kept);
  storage.must(alice, unused.register);
  storage.wait();
  expect(storage.pin(unused).retirement.reason).toMatch('not uploaded');
  const endMs = storage.chain.nextTimeMs + 2 * DAY;
  storage.must(alice, act('RenewPinManifest', { digest: kept.digest }));
  storage.wait();
  expect(storage.pin(kept).retirement).toMatchObject({
    at_ms: endMs,
    reason: 'its retention ended',
  });
  storage.must(alice, kept.register);
});

test('a quota counts every replica, and a refused pin changes nothing', async () => {
  const storage = new Storage(1, { quota_bytes: 50_000, max_pins_per_account: 2 });
  const [first, second, third] = await Promise.all([3, 5, 7].map((seed) => contentOf(seed)));
  storage.must(bob, first.register);
  expect(storage.chain.run(bob, second.register).message).toMatch('over quota');
  expect(storage.all(tables.quotas)).toMatchObject([{ used_bytes: 2 * first.carSize, pins: 1 }]);
  storage.must(alice, act('SetSorafsQuota', { account: bob, limit_bytes: CAPACITY }));
  storage.must(bob, second.register);
  expect(storage.chain.run(bob, third.register).message).toMatch('may have 2 pins');
  storage.must(bob, retire(first), third.register);
  expect(storage.pin(first, bob)).toBeUndefined();
});

test.each([
  ['is no manifest', async () => ({ manifest: Uint8Array.of(1) }), 'not valid'],
  ['wants too many replicas', () => contentOf(3, { min_replicas: 17 }), '1 to 16'],
  ['fits no provider', () => contentOf(3), 'no provider has room'],
])('a pin that %s is refused', async (_, make, message) => {
  const storage = new Storage(1);
  storage.declare(0, 100);
  const register = model.registerPin((await make()).manifest, await contentOf(3));
  expect(storage.chain.run(alice, register).message).toMatch(message);
});

test('an account with a live pin or a provider cannot be unregistered', async () => {
  const [storage, content] = [new Storage(1), await contentOf(3)];
  const provider_id = providerId(0);
  const leave = model.unregister('Account', carol);
  storage.must(alice, grant(carol, 'CanRegisterSorafsPin'));
  storage.must(alice, act('SetSorafsQuota', { account: carol, limit_bytes: CAPACITY }));
  storage.must(alice, act('RegisterProviderOwner', { provider_id, owner: carol }));
  storage.must(carol, content.register);
  expect(storage.chain.run(carol, leave).message).toMatch('pins (1), storage providers (1)');
  storage.must(carol, retire(content), act('UnregisterProviderOwner', { provider_id }), leave);
  expect(storage.all(tables.quotas)).toEqual([]);
});

test('each instruction is for those with a right to it', async () => {
  const [storage, content, other] = [new Storage(2), await contentOf(3), await contentOf(5)];
  const [{ digest }, provider_id] = [content, providerId(0)];
  await storage.store(content, bob);
  storage.must(alice, act('RegisterProviderOwner', { provider_id, owner: carol }));
  const parties = { manager: alice, pinner: bob, owner: carol, provider: service(1) };
  const allowed = (instruction) => {
    const { chain } = storage;
    return Object.keys(parties).filter((name) => {
      const execution = chain.ledger.execute(
        chain.block([chain.transaction(parties[name], [instruction])]),
      );
      chain.ledger.discard(execution);
      const code = execution.report.transactions[0].rejection?.code;
      return !['not_permitted', 'unknown_authority'].includes(code);
    });
  };
  const cases = [
    ['manager pinner', other.register],
    ['manager pinner', act('RenewPinManifest', { digest })],
    ['manager pinner', retire(content, bob)],
    ['manager', act('SetSorafsQuota', { account: bob, limit_bytes: 1 })],
    ['manager owner', act('RegisterProviderOwner', { provider_id, owner: bob })],
    ['manager owner', act('UnregisterProviderOwner', { provider_id })],
    ['manager owner', act('LimitProviderCapacity', { provider_id, limit_bytes: 1 })],
    [
      'manager pinner owner provider',
      act('ChallengeProvider', { digest, provider_id, samples: 1, reason: '' }),
    ],
    ['provider', act('RegisterCapacityDeclaration', { capacity_bytes: 1 })],
    ['provider', act('CompleteReplicationOrder', { digest, owner: bob })],
    ['provider', act('ReportLostReplica', { order_id: digest })],
    ['provider', act('AnswerChallenge', { challenge_id: digest, proof: null })],
  ];
  expect(cases.map(([, it]) => [allowed(it).join(' '), it])).toEqual(cases);
  expect(cases.map(([, { kind }]) => kind)).toEqual(Object.keys(model.SORAFS_INSTRUCTIONS));
  const ofOther = { digest, provider_id: providerId(1), samples: 1, reason: '' };
  expect(allowed(act('ChallengeProvider', ofOther))).not.toContain('owner');
});
