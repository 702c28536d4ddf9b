import fc from 'fast-check';
import * as cloud from './index.js';
import { DATA_VOLUME, hosted, ROOT_VOLUME } from './manifests.fixture.js';

const ROOMY = { cpu_millis: 1000, memory_bytes: 2 ** 32, storage_bytes: 2 ** 32, replicas: 4 };
const host = (peer, fields = {}) => ({
  ...{ peer, architecture: 'x86_64', capacity: ROOMY, used: cloud.NO_RESOURCES },
  ...fields,
});
const HOSTS = [...'abcdef'].map((peer) => host(peer));
const place = (revision, hosts = HOSTS, more = {}) =>
  cloud.placeService({ service_name: 'live', hosts, revision, ...more });

test('the ranking stays the same, since replay depends on it', () => {
  expect(place(hosted({ replicas: 6 })).join('')).toBe('fbcdae');
});

test('revisions side by side add up, but share a volume of one name', () => {
  const small = { resources: { cpu_millis: 10, memory_bytes: 20, ephemeral_storage_bytes: 30 } };
  const grown = [{ ...ROOT_VOLUME, max_total_bytes: 2000 }, DATA_VOLUME];
  const revisions = [hosted({ replicas: 2 }, small), hosted({ lease_volumes: grown }, small)];
  expect([0, 1, 2].map((at) => Object.values(cloud.demandAt(at, revisions)))).toEqual([
    [20, 40, 2560, 2],
    [10, 20, 1030, 1],
    [0, 0, 0, 0],
  ]);
});

test('a refusal says what is lacking', () => {
  expect(() => place(hosted({ replicas: 2 }), [host('a')])).toThrow(
    /2 replicas, and 1 can.*1 in all/,
  );
  expect(() => place(hosted({}, { resources: { cpu_millis: 1001 } }))).toThrow(
    'has 1000 cpu_millis free, of the 1001 needed',
  );
  const images = { aarch64: { kernel_image_path: '/k', rootfs_image_path: '/r' } };
  const forArm = hosted({}, { inrou: { guest_images: images } });
  expect(() => place(forArm)).toThrow('is x86_64, for which there is no guest image');
  expect(place(forArm, [...HOSTS, host('z', { architecture: 'aarch64' })])).toEqual(['z']);
});

test('an upgrade that does not fit its host is refused, not moved away from its volumes', () => {
  const active = hosted();
  const reserved = cloud.demandAt(0, [active]);
  const service = { hosts: [{ host: 'a', reserved }], avoided_hosts: [] };
  const hosts = [host('a', { used: reserved }), host('b')];
  const upgrade = (cpu_millis) =>
    place(hosted({ service_version: '2' }, { resources: { cpu_millis } }), hosts, {
      service,
      active,
    });
  expect(upgrade(500)).toEqual(['a']);
  expect(() => upgrade(501)).toThrow(/stays on host a/);
});

test('kept hosts stay first, others have room, and neither order nor boasting counts', () => {
  const peers = fc.shuffledSubarray([...'abcdef']);
  const revisions = [1, 2, 3, 4, 5].map((replicas) => [hosted({ replicas })]);
  fc.assert(
    fc.property(
      peers,
      peers,
      peers,
      fc.constantFrom(...revisions),
      (kept, avoided, full, running) => {
        const hosts = HOSTS.map((it) => (full.includes(it.peer) ? { ...it, used: ROOMY } : it));
        const fill = (among) =>
          cloud.fillVacancies({
            service_name: 's',
            revisions: running,
            kept,
            avoided,
            hosts: among,
          });
        const chosen = fill(hosts);
        const { replicas } = running[0].service;
        const open = [...'abcdef'].filter((peer) => ![...kept, ...avoided, ...full].includes(peer));
        expect(chosen.slice(0, kept.length)).toEqual(kept.slice(0, replicas));
        expect(open).toEqual(expect.arrayContaining(chosen.slice(kept.length)));
        expect(new Set(chosen).size).toBe(Math.min(replicas, kept.length + open.length));
        const boast = (it) =>
          it.peer === open[0] ? { ...it, capacity: { ...ROOMY, cpu_millis: 1e9 } } : it;
        expect(fill(hosts.toReversed().map(boast))).toEqual(chosen);
      },
    ),
    { seed: 3, numRuns: 200 },
  );
});
