import { upgrade } from './upgrade.js';

/** Peers with one outdated pod each. A replaced one is down for two looks, or for good if `bad`. */
function fleetOf(
  names,
  { down = [], busy = [], bad = [], current = [], foreign = {}, weights = {}, planes = {} } = {},
) {
  const peers = [...names].map((name) => ({
    name,
    isOutdated: !current.includes(name),
    downFor: down.includes(name) ? Infinity : busy.includes(name) ? 5 : 0,
  }));
  const fleet = {
    replaced: '',
    mostDown: 0,
    replacedWhileDown: '',
    async peers() {
      fleet.mostDown = Math.max(fleet.mostDown, peers.filter(({ downFor }) => downFor > 0).length);
      return peers.map((peer) => ({
        name: peer.name,
        publicKey: peer.name,
        isUp: peer.downFor-- <= 0,
        readyPlanes:
          planes[peer.name] === 'down' || (planes[peer.name] === 'bad' && !peer.isOutdated)
            ? []
            : [`${peer.name}-da`],
        pods: [{ name: peer.name, uid: '', isOutdated: peer.isOutdated }],
      }));
    },
    /** Capitals are observers. A local peer always seems in step, as one that abstains does. */
    standing: async (name) => ({
      public_key: name,
      validators: [...names.replace(/[A-Z]/g, ''), ...Object.keys(foreign)].map((key) => ({
        public_key: key,
        weight: weights[key] ?? 1n,
        in_step: foreign[key] ?? true,
      })),
    }),
    async replace({ name }) {
      fleet.replaced += name;
      if (peers.some(({ downFor }) => downFor > 0)) fleet.replacedWhileDown += name;
      const downFor = bad.includes(name) ? Infinity : 2;
      Object.assign(
        peers.find((peer) => peer.name === name),
        { isOutdated: false, downFor },
      );
    },
  };
  return fleet;
}

const run = (fleet, timeoutMs = 30_000) => upgrade(fleet, { timeoutMs, intervalMs: 1, log() {} });

test.each(['abcd', 'abcdefg', 'ab', 'a'])('the peers %s go one at a time', async (names) => {
  const fleet = fleetOf(names);
  await run(fleet);
  expect(fleet).toMatchObject({ replaced: names, mostDown: 1 });
});

test('peers that all miss a few probes are not taken for down', async () => {
  const fleet = fleetOf('abcd', { busy: [...'abcd'] });
  await run(fleet);
  expect(fleet).toMatchObject({ replaced: 'abcd', replacedWhileDown: '' });
});

test.each([
  ['a peer that does not come back', 'abcdefg', { bad: ['b'] }, 'ab', 'b is not ready'],
  ['a plane that does not come back', 'abcd', { planes: { b: 'bad' } }, 'ab', 'b-da is not ready'],
  ['f validators down', 'abcd', { down: ['d'], current: ['d'] }, '', 'a cannot be spared while d'],
  ["another's validator down", 'a', { foreign: { x: true, y: true, z: false } }, '', 'while z'],
  [
    'much stake down',
    'abcdefg',
    { down: ['g'], current: ['g'], weights: { g: 3n } },
    '',
    'while g',
  ],
])('with %s it stops', async (_case, names, options, replaced, message) => {
  const fleet = fleetOf(names, options);
  await expect(run(fleet, 1000)).rejects.toThrow(message);
  expect(fleet.replaced).toBe(replaced);
});

test.each([
  ['peers that are down go first, so a rollback mends them', 'abcd', { down: ['c', 'd'] }, 'cdab'],
  ['a spare validator may be down', 'abcdefg', { down: ['g'], current: ['g'] }, 'abcdef'],
  ['an observer that is down holds nobody up', 'abcdO', { down: ['O'], current: ['O'] }, 'abcd'],
  ['a plane that was down holds nobody up', 'abcd', { planes: { c: 'down' } }, 'abcd'],
  ['an observer needs no quorum', 'O', { foreign: { x: false } }, 'O'],
  ['nothing is outdated', 'ab', { current: ['a', 'b'], down: ['a'] }, ''],
])('%s', async (_case, names, options, replaced) => {
  const fleet = fleetOf(names, options);
  await run(fleet);
  expect(fleet.replaced).toBe(replaced);
});
