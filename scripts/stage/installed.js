// What the lock file says of the packages in node_modules. A package is named by its path there.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from '../prepare-workspace.js';

export const readJson = (path) => JSON.parse(readFileSync(join(root, path), 'utf8'));

const locked = readJson('package-lock.json').packages;

/** The package that a file belongs to, or undefined for one of ours. */
export function packageOf(file) {
  return /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0];
}

/** Where Node finds a package from the folder `from`, if it is installed. */
export function locate(name, from = '.') {
  const path = join(from, 'node_modules', name);
  if (path in locked && existsSync(join(root, path)))
    return locked[path].link ? locked[path].resolved : path;
  return from === '.' ? undefined : locate(name, dirname(from));
}

/** These packages or projects, and all that they depend on. */
export function withDependencies(paths) {
  const found = new Set(paths);
  for (const path of found) {
    const { dependencies, optionalDependencies } = locked[path];
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
      const dependency = locate(name, path);
      if (dependency !== undefined) found.add(dependency);
    }
  }
  return found;
}
