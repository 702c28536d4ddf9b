import { ratesOf, readRecentBlocks } from './recent-blocks.js';

function chainOf(height, { stepMs = 100, name = 'a' } = {}) {
  const blockAt = (at) => ({
    height: at,
    hash: `${name}${at}`,
    creation_time_ms: at * stepMs,
    transaction_count: 3,
  });
  const blocks = jest.fn(async ({ limit, cursor = height }) => {
    const items = Array.from({ length: Math.min(limit, cursor) }, (_, at) => blockAt(cursor - at));
    return { items, next_cursor: cursor > limit ? `${cursor - limit}` : null };
  });
  const read = (known?) => readRecentBlocks({ history: { blocks } }, { minHeight: height }, known);
  return { blocks, read };
}

test('a busy chain is read back for one minute, and after that only its new blocks are', async () => {
  const first = await chainOf(5000).read();
  expect([first[0].height, first.at(-1).height]).toEqual([5000, 4380]);
  const later = chainOf(5010);
  expect(await later.read(first)).toEqual(await chainOf(5010).read());
  expect(later.blocks.mock.calls).toEqual([[expect.objectContaining({ limit: 18 })]]);
});

test('an idle chain keeps its last few blocks, however old', async () => {
  const blocks = await chainOf(50, { stepMs: 3_600_000 }).read();
  expect(blocks.map(({ height }) => height)).toEqual([50, 49, 48, 47, 46, 45, 44, 43]);
});

test('nothing is kept of a chain that was replaced', async () => {
  const blocks = await chainOf(2, { name: 'b' }).read(await chainOf(40).read());
  expect(blocks.map(({ hash }) => hash)).toEqual(['b2', 'b1']);
});

test('rates count whole bars only, and fall to zero once the chain is idle', async () => {
  const blocks = await chainOf(5005).read();
  expect(ratesOf(blocks, 500_500)).toEqual(new Array(30).fill(30));
  expect(ratesOf(blocks, 506_000).slice(-4)).toEqual([30, 9, 0, 0]);
});
