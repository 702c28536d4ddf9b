import { Turns } from './turns.js';

test('work waits in order, is refused past the limit, and frees its turn when it fails', async () => {
  const turns = new Turns(1, 2, () => new Error('full'));
  const done = [];
  let fail;
  const first = turns.run(() => new Promise((_, reject) => (fail = reject)));
  const waiting = ['a', 'b'].map((name) => turns.run(async () => done.push(name)));
  await expect(turns.run(async () => done.push('c'))).rejects.toThrow('full');
  expect(done).toEqual([]);
  fail(new Error('failed'));
  await expect(first).rejects.toThrow('failed');
  await Promise.all(waiting);
  await turns.run(async () => done.push('d'));
  expect(done).toEqual(['a', 'b', 'd']);
});
