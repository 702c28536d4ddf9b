import * as model from '@iroha-ts/model';
import * as cloud from '@iroha-ts/soracloud';
import { routeAt } from '@iroha-ts/soracloud/fixtures';
import fc from 'fast-check';
import { alice, peer, seeded } from '../chain.fixture.js';
import { indexLines } from '../histories/orphans.fixture.js';
import { tables } from '../index.js';
import { advertOf, CAPACITY, hostAuthority, Hosting } from './soracloud.fixture.js';

const PEERS = 3;

/** Each gives an authority and an instruction, for a service's name and two small numbers. */
const MOVES = {
  deploy(hosting, service_name, a, b) {
    const fields = {
      service_version: `${a}.${b}`,
      replicas: 1 + ((a * b) % 3),
      route: routeAt(`/${service_name}`),
    };
    return [alice, hosting.deployment(hosting.hosted({ service_name, ...fields }))];
  },
  report(hosting, service_name, a, b) {
    const { id = 0, replicas = [] } = hosting.service(service_name)?.candidate ?? {};
    const pending = replicas.find(({ status }) => status === 'Pending');
    const status = a + b === 0 ? 'Failed' : 'Healthy';
    const sender = hostAuthority(pending ? hosting.indexOf(pending.host) : a);
    return [sender, model.reportSoracloudReplica({ service_name, run: id, status })];
  },
  rollBack: (_, service_name) => [alice, model.rollbackSoracloudService({ service_name })],
  move: (_, service_name, a, b) => [
    alice,
    model.moveSoracloudService({ service_name, avoided_hosts: b === 0 ? [] : [peer(a).key] }),
  ],
  remove: (_, service_name) => [alice, model.removeSoracloudService({ service_name })],
  withdraw: (_, __, a) => [hostAuthority(a), model.withdrawSoracloudHost({})],
  advertise: (_, __, a, b) => [
    hostAuthority(a),
    advertOf(a, { capacity: { ...CAPACITY, replicas: 3 + b } }),
  ],
};

function audit(hosting) {
  const services = hosting.all(tables.soracloudServices);
  const hosts = hosting.all(tables.soracloudHosts);
  const assignments = services.flatMap((service) => service.hosts);
  for (const { peer: key, used } of hosts) {
    const own = assignments.filter(({ host }) => host === key).map(({ reserved }) => reserved);
    expect(used).toEqual(own.reduce((a, b) => cloud.addResources(a, b), cloud.NO_RESOURCES));
  }
  for (const { active, candidate, rollout, avoided_hosts, hosts: assigned } of services) {
    const peers = assigned.map(({ host }) => host);
    const usable = hosts.map((it) => it.peer).filter((key) => !avoided_hosts.includes(key));
    expect(peers.toSorted()).toEqual(usable.filter((key) => peers.includes(key)).sort());
    for (const run of [active, candidate].filter(Boolean)) {
      expect(run.replicas.map(({ host }) => host)).toEqual(peers.slice(0, run.wanted));
    }
    const isRolling = candidate !== null;
    expect([rollout.status === 'InProgress', rollout.deadline_ms !== null]).toEqual([
      isRolling,
      isRolling,
    ]);
  }
  const served = services.filter(({ active }) => active);
  expect(hosting.routes()).toEqual(
    served.map(({ service_name: name, active }) => `/${name} ${name} ${active.version}`).sort(),
  );
}

test('through any history, capacity, replicas and routes agree with the services', async () => {
  const hosting = await Hosting.start(PEERS);
  const kinds = [
    ...Object.keys(MOVES),
    'deploy',
    'deploy',
    'advertise',
    'advertise',
    ...Array(7).fill('report'),
  ];
  const step = fc.tuple(fc.constantFrom(...kinds), fc.constantFrom('a', 'b'), fc.nat(2), fc.nat(2));
  const applied = new Set();
  for (const [kind, ...choices] of fc.sample(step, { ...seeded, numRuns: 200 })) {
    const [authority, instruction] = MOVES[kind](hosting, ...choices);
    if (hosting.chain.run(authority, instruction) === null) applied.add(kind);
    audit(hosting);
  }
  expect(applied).toEqual(new Set(kinds));
  expect(indexLines(hosting.chain.restored())).toBe(indexLines(hosting.chain.ledger));
});
