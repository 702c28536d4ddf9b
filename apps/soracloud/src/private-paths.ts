import { resolve } from 'node:path';
import type { ConfigSource } from '@iroha-ts/platform';

/** Settings such as `private_key_file`, `storage.path` and `doh_tls.key`. */
const NAMES_A_FILE = /(file|path|key)$/i;

function pathsIn(table: object, from: string): string[] {
  return Object.entries(table).flatMap(([key, value]: [string, unknown]) => {
    if (typeof value === 'object' && value !== null) return pathsIn(value, from);
    return typeof value === 'string' && NAMES_A_FILE.test(key) ? [resolve(from, value.trim())] : [];
  });
}

/** The folder of the peer's settings, and each file that any service's settings may name. */
export function privatePathsOf({ document, directory, environment }: ConfigSource): string[] {
  const variables = Object.entries(environment).filter(([name]) => name.startsWith('IROHA_'));
  return [
    directory,
    ...pathsIn(document, directory),
    ...pathsIn(Object.fromEntries(variables), process.cwd()),
  ];
}
