import { createHash } from 'node:crypto';
import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Every path under a folder, with a digest of each file, to show that nothing there has changed. */
export function filesUnder(folder: string): Record<string, string> {
  const digestOf = (path: string): string =>
    lstatSync(path).isFile() ? createHash('sha1').update(readFileSync(path)).digest('hex') : '';
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return Object.fromEntries(names.map((name) => [name, digestOf(join(folder, name))]));
}
