import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { withFolderLock } from './folder-lock.js';

let folder;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'iroha-lock-'));
});
afterEach(() => rmSync(folder, { recursive: true }));

test('holders take turns, also after one fails', async () => {
  let inside = 0;
  const seen = [];
  const hold = (index) =>
    withFolderLock(folder, async () => {
      seen.push(++inside);
      await sleep(10);
      inside--;
      if (index === 0) throw new Error('failed');
    });
  await Promise.allSettled([0, 1, 2, 3].map(hold));
  expect(seen).toEqual([1, 1, 1, 1]);
});

test("a dead holder's claim blocks nobody, even if its pid is in use again", async () => {
  writeFileSync(join(folder, `${process.pid}_00_claim`), '');
  expect(await withFolderLock(folder, async () => 'held')).toBe('held');
  expect(readdirSync(folder)).toEqual([]);
});
