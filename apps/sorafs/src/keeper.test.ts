import { Keeper } from './keeper.js';
import { Room } from './room.js';

const digest = 'ab'.repeat(32);
const pin = { digest, replicas: [], min_replicas: 1 };

/** Runs one job for a held archive, while the ledger catches up from `before` to `after`. */
async function isCollected(before, after) {
  let [pins, isHeld] = [before, true];
  const holdings = {
    has: () => isHeld,
    record: () => Promise.resolve({ height: 1 }),
    remove: () => Promise.resolve((isHeld = false)),
  };
  const registry = {
    ledger: { requireCurrent: () => Promise.resolve((pins = after)) },
    height: () => Promise.resolve(5),
    livePins: () => Promise.resolve(pins),
    ordersFor: () => Promise.resolve([]),
  };
  const [archive, warn] = [jest.fn(), jest.fn()];
  const { signal } = new AbortController();
  const parts = { holdings, registry, room: new Room(holdings, 0), metrics: { archive }, signal };
  const { jobs } = new Keeper(parts, { warn });
  jobs.ask(digest);
  await jobs.finish();
  expect(warn).not.toHaveBeenCalled();
  return !isHeld;
}

test('an archive is collected only if the current ledger has no use for it', async () => {
  expect(await isCollected([], [])).toBe(true);
  expect(await isCollected([], [pin])).toBe(false);
});
