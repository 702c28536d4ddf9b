import fc from 'fast-check';
import { peerProcesses } from './peer-processes.js';
import { planeConfig } from './plane-config.js';
import { backendPorts, completeShape, peerPorts } from './shape.js';
import { selectProcesses } from './targets.js';

test('every shape that is accepted has distinct ports within its span', () => {
  const wanted = fc.record({
    validators: fc.integer({ min: 1, max: 21 }),
    observers: fc.nat(6),
    toriiReplicas: fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 40 })),
    basePort: fc.integer({ min: 1024, max: 65_400 }),
  });
  fc.assert(
    fc.property(wanted, fc.boolean(), (options, split) => {
      let shape;
      try {
        shape = completeShape(options);
      } catch (error) {
        expect(error.code).toBe('bad_option');
        fc.pre(false);
      }
      const ports = peerProcesses(shape, split).flatMap((member) => member.ports);
      ports.push(...Object.values(backendPorts(shape)));
      expect(new Set(ports).size).toBe(ports.length);
      expect(Math.min(...ports)).toBe(shape.basePort);
      expect(Math.max(...ports)).toBeLessThanOrEqual(Math.min(shape.basePort + 199, 65_535));
      const last = shape.validators + shape.observers - 1;
      expect(peerPorts(shape, last).torii).toBe(shape.basePort + last);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a shape that does not fit names its flag and the limit', () => {
  expect(() => completeShape({ validators: 18, observers: 3 })).toThrow(
    '--observers must be from 0 to 2 here, not 3',
  );
});

test('the planes are on while their ports fit, and cannot be asked for beyond that', () => {
  expect(completeShape({ validators: 10 }).planes).toEqual([
    'sorafs',
    'da',
    'soradns',
    'soracloud',
  ]);
  expect(completeShape({ toriiReplicas: 10 }).planes).toHaveLength(4);
  expect(completeShape({ validators: 11 }).planes).toEqual([]);
  expect(() => completeShape({ validators: 11, planes: ['da'] })).toThrow('too few for the planes');
});

test.each([
  [9, '127.0.0.1'],
  [10, '127.0.0.2'],
])('with %i peers soracloud listens on %s, and shares no address', (validators, host) => {
  const shape = completeShape({ validators });
  const configs = Array.from({ length: validators }, (_, peer) => planeConfig(shape, peer, false));
  const addresses = JSON.stringify(configs).match(/"127[\d.]+:\d+"/g);
  expect(new Set(addresses).size).toBe(14 * validators);
  expect(configs[0].soracloud.address.split(':')[0]).toBe(host);
});

describe('targets', () => {
  const shape = completeShape({ validators: 2, toriiReplicas: 2 });
  const select = (target, split) =>
    selectProcesses(peerProcesses(shape, split), target).map(({ name }) => name);

  test('a peer stands for all of its processes', () => {
    expect(select('peer1', false)).toEqual(['peer1', 'peer1/torii2']);
    expect(select('peer1', true)).toHaveLength(9);
    expect(select('peer1/executor', true)).toEqual(['peer1/executor']);
  });

  test.each([
    ['peer1/executor', false, /without --split/],
    ['peer1/sorafs', false, /without --split/],
    ['peer2', true, /it has peer0, peer1, postgres and nats/],
    ['peer1/../peer0', true, /that peer has peer1\/torii,/],
  ])('%s is refused with the reason', (target, split, reason) => {
    expect(() => select(target, split)).toThrow(reason);
  });
});
