import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PLANE_NAMES, type ProgramName } from '@iroha-ts/localnet';
import { CliError } from '../terminal/cli-error.js';

/** The script behind a service's command, from the `bin` of its package, which is never loaded. */
export function locateProgram(program: ProgramName): string {
  // A plane's own name is that of its library.
  const name = `@iroha-ts/${program}${PLANE_NAMES.some((plane) => plane === program) ? '-service' : ''}`;
  const folders = createRequire(import.meta.url).resolve.paths(name) ?? [];
  const root = folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
  if (root !== undefined && existsSync(join(root, 'dist/main.js'))) {
    const { bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as {
      bin: Record<string, string>;
    };
    const [script] = Object.values(bin);
    if (script !== undefined) return join(root, script);
  }
  throw new CliError('missing_binary', `${name} is not built; run npm ci and npm run build`);
}
