import { readFileSync } from 'node:fs';
import { tables } from './tables.js';

it('gives each table an id of its own, which the manual lists', () => {
  const manual = readFileSync(new URL('../../../../docs/formats.md', import.meta.url), 'utf8');
  const section = manual.split('\n## ').find((text) => text.startsWith('State tables'));
  const listed = Array.from(section.matchAll(/^\| (\d+) /gm), ([, id]) => Number(id));
  const ids = Object.values(tables).map(({ id }) => id);
  expect(ids.sort((a, b) => a - b)).toEqual([...new Set(listed)]);
});
