import * as model from '@iroha-ts/model';
import { alice, mint, peer } from '../chain.fixture.js';
import { ROLLOUT_ALLOWANCE_MS } from './rollout.js';
import { advertOf, CAPACITY, hostAuthority, Hosting } from './soracloud.fixture.js';

let hosting;
let first;
let second;
let spare;
beforeEach(async () => {
  hosting = await Hosting.start(3);
  hosting.release({ replicas: 2 });
  [first, second] = hosting.hostsOf();
  spare = 3 - first - second;
});

const upgrade = (service_version, fields = {}) =>
  hosting.must(
    alice,
    hosting.deployment(hosting.hosted({ service_version, replicas: 2, ...fields })),
  );
const rollBack = (target_version = null) =>
  hosting.verdict(alice, model.rollbackSoracloudService({ service_name: 'live', target_version }));
const moveOff = (...indices) =>
  hosting.verdict(
    alice,
    model.moveSoracloudService({
      service_name: 'live',
      avoided_hosts: indices.map((it) => peer(it).key),
    }),
  );
const withdraw = (index) => hosting.must(hostAuthority(index), model.withdrawSoracloudHost({}));
const statuses = (role) => hosting.service()[role].replicas.map(({ status }) => status);

/** The active version, the candidate, and the latest rollout. */
function stage() {
  const { active, candidate, rollout } = hosting.service();
  expect(hosting.routes()).toEqual([`/api live ${active.version}`]);
  return `${active.version} ${candidate?.version ?? '-'} ${rollout.kind} ${rollout.status}`;
}

test('a candidate starts beside the active one, and takes over once all of it is healthy', () => {
  upgrade('2');
  expect(hosting.host(first).used).toMatchObject({ replicas: 2, cpu_millis: 1000 });
  hosting.report(first, 'Healthy');
  hosting.report(second, 'Starting');
  expect(stage()).toBe('1 2 Upgrade InProgress');
  hosting.report(second, 'Healthy');
  expect(stage()).toBe('2 - Upgrade Succeeded');
  expect(hosting.hostsOf()).toEqual([first, second]);
  expect(hosting.host(first).used).toMatchObject({ replicas: 1, cpu_millis: 500 });
});

test('one that fails never takes traffic, says why, and can be tried again as a new run', () => {
  upgrade('2');
  const stale = hosting.reportOf('Healthy');
  hosting.report(first, 'Healthy');
  hosting.report(second, 'Failed', { detail: 'exit 1' });
  expect(stage()).toBe('1 - Upgrade Failed');
  expect(hosting.service().rollout.reason).toMatch(`${peer(second).key} is Failed (exit 1)`);
  upgrade('2');
  expect(hosting.verdict(hostAuthority(second), stale)).toMatch(/^not_found/);
  expect(statuses('candidate')).toEqual(['Pending', 'Pending']);
});

test('a rollback is a rollout of an earlier version, or calls a candidate off', () => {
  expect(rollBack()).toMatch(/no earlier version/);
  expect(rollBack('9')).toMatch(/has no version 9; it has 1$/);
  upgrade('2');
  hosting.promote();
  upgrade('3');
  expect([rollBack(), stage()]).toEqual(['applied', '2 - Rollback Succeeded']);
  expect([rollBack(), stage()]).toEqual(['applied', '2 1 Rollback InProgress']);
  hosting.promote();
  expect([rollBack('1'), stage()]).toEqual(['applied', '1 - Rollback Succeeded']);
});

test('the same deploy again restarts nothing', () => {
  upgrade('2');
  hosting.report(first, 'Healthy');
  upgrade('2');
  expect(statuses('candidate')).toEqual(['Healthy', 'Pending']);
  hosting.report(second, 'Healthy');
  const { active } = hosting.service();
  upgrade('2');
  expect([hosting.service().active, hosting.chain.eventNames]).toEqual([active, []]);
});

test('a host reports only changes, and only of its own replicas', () => {
  upgrade('2');
  expect(hosting.verdict(hostAuthority(spare), hosting.reportOf('Failed'))).toMatch(/^not_found/);
  expect(hosting.verdict(hostAuthority(first), hosting.reportOf('Pending'))).toMatch(/^invalid/);
  const same = hosting.reportOf('Healthy', { role: 'active' });
  expect(hosting.verdict(hostAuthority(first), same)).toMatch(/^already_exists/);
  hosting.report(first, 'Failed', { role: 'active' });
  expect(stage()).toBe('1 2 Upgrade InProgress');
});

test('a silent host holds a rollout only until its deadline, and the owner can move off it', () => {
  upgrade('2');
  hosting.report(first, 'Healthy');
  const { started_at_ms } = hosting.service().rollout;
  expect(hosting.chain.ledger.context.next_due_ms).toBe(
    started_at_ms + 31_000 + ROLLOUT_ALLOWANCE_MS,
  );
  hosting.wait();
  expect(stage()).toBe('1 - Upgrade Failed');
  expect(hosting.service().rollout.reason).toMatch(/time ran out.* is Pending/);
  expect(moveOff(0, 1, 2)).toMatch(/no other host has room/);
  expect([moveOff(second), hosting.hostsOf()]).toEqual(['applied', [first, spare]]);
  upgrade('2');
  hosting.promote();
  expect([stage(), hosting.host(second).used.replicas]).toEqual(['2 - Upgrade Succeeded', 0]);
});

test('a move names peers, or those that it has named before', () => {
  const leaver = first === 0 ? second : first;
  expect(moveOff(3)).toBe(`not_found: peer ${peer(3).key} is not registered`);
  expect(moveOff(leaver)).toBe('applied');
  hosting.must(alice, model.unregisterPeer(peer(leaver).key));
  expect(moveOff(leaver)).toBe('applied');
});

test('max_unavailable_replicas lets a rollout pass a failing host', () => {
  upgrade('2', { rollout: { max_unavailable_replicas: 1 } });
  hosting.report(first, 'Failed');
  hosting.report(second, 'Healthy');
  expect(stage()).toBe('2 - Upgrade Succeeded');
});

test('hosts are added for a larger candidate, and given up once a smaller one is promoted', () => {
  upgrade('2', { replicas: 3 });
  expect([hosting.hostsOf(), statuses('active').length]).toEqual([[first, second, spare], 2]);
  upgrade('3', { replicas: 1 });
  expect(hosting.hostsOf()).toEqual([first, second]);
  hosting.promote();
  expect(hosting.hostsOf()).toEqual([first]);
});

test.each([
  ['withdraws', withdraw],
  [
    'is dropped',
    (index) => hosting.must(alice, model.dropSoracloudHost({ peer: peer(index).key })),
  ],
  ['is no longer a peer', (index) => hosting.must(alice, model.unregisterPeer(peer(index).key))],
])('when a host %s, its replicas go to another', (_, lose) => {
  upgrade('2');
  const [gone, kept] = first === 0 ? [second, first] : [first, second];
  hosting.report(gone, 'Healthy');
  lose(gone);
  expect([hosting.host(gone), hosting.hostsOf()]).toEqual([undefined, [kept, spare]]);
  expect([statuses('active'), statuses('candidate')]).toEqual([
    ['Healthy', 'Pending'],
    ['Pending', 'Pending'],
  ]);
});

test('a service that lacks a host takes the next that has room', () => {
  [spare, first].forEach(withdraw);
  hosting.must(hostAuthority(spare), advertOf(spare, { capacity: { ...CAPACITY, cpu_millis: 1 } }));
  expect(hosting.hostsOf()).toEqual([second]);
  hosting.must(hostAuthority(spare), advertOf(spare));
  expect(hosting.hostsOf()).toEqual([second, spare]);
});

test('whatever a host advertises, services that it does not run stay as they are', () => {
  const before = hosting.service();
  const advertise = (fields) => hosting.verdict(hostAuthority(spare), advertOf(spare, fields));
  expect(advertise({})).toMatch(/^already_exists/);
  expect(advertise({ encryption_key: '00'.repeat(32) })).toMatch(/nothing can be sealed/);
  expect(advertise({ capacity: { ...CAPACITY, cpu_millis: Number.MAX_SAFE_INTEGER } })).toBe(
    'applied',
  );
  withdraw(spare);
  expect(hosting.service()).toEqual(before);
});

test("a trigger follows one service's rollouts", () => {
  const watch = (service_matcher) => {
    const value = { app_matcher: 'shop', service_matcher, event_set: ['RolloutFinished'] };
    const filter = { kind: 'Data', value: { kind: 'Soracloud', value } };
    const instructions = [mint(alice, '1')];
    return model.registerTrigger(service_matcher, { authority: alice, filter, instructions });
  };
  hosting.must(alice, watch('live'), watch('other'));
  upgrade('2');
  hosting.promote();
  expect(hosting.chain.balance(alice)).toBe('101');
});
