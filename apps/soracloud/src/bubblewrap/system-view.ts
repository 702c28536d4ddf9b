// What a sandbox sees of the host's own files.
import { realpath, stat } from 'node:fs/promises';
import { join, relative } from 'node:path';

/** Programs and their libraries. Not /usr/local, /usr/src or /opt, where a peer may be installed. */
const SYSTEM_PATHS = [
  '/bin',
  '/lib',
  '/lib64',
  '/usr/bin',
  '/usr/lib',
  '/usr/lib64',
  '/usr/share/nodejs',
  '/usr/share/zoneinfo',
  '/etc/alternatives',
  '/etc/ld.so.cache',
];

export interface SystemView {
  /** Bound read-only, each at its own path. */
  readonly shown: readonly string[];
  /** Parts of those that are covered, because the peer keeps something there. */
  readonly hidden: readonly { readonly path: string; readonly isFolder: boolean }[];
}

async function resolved(paths: readonly string[]): Promise<{ path: string; real: string }[]> {
  const found = await Promise.all(paths.map((path) => realpath(path).catch(() => undefined)));
  return paths.flatMap((path, at) => (found[at] === undefined ? [] : [{ path, real: found[at] }]));
}

/** What holds a private path is hidden whole, since the files beside it may be another peer's. */
export async function systemView(
  extraFolders: readonly string[],
  privatePaths: readonly string[],
): Promise<SystemView> {
  const shown = await resolved([...SYSTEM_PATHS, ...extraFolders]);
  const hidden = new Map<string, boolean>();
  for (const secret of await resolved(privatePaths)) {
    for (const { path, real } of shown) {
      const [first = ''] = relative(real, secret.real).split('/');
      if (first === '..') continue;
      if (first === '') {
        throw new Error(`replicas would see ${path}, where the peer keeps its own files`);
      }
      hidden.set(join(path, first), (await stat(join(real, first))).isDirectory());
    }
  }
  return {
    shown: shown.map(({ path }) => path),
    hidden: [...hidden].map(([path, isFolder]) => ({ path, isFolder })),
  };
}
