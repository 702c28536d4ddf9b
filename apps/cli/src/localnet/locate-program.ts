import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { ProgramName } from '@iroha-ts/localnet';
import { CliError } from '../terminal/cli-error.js';

const inApps = (path: string): string =>
  fileURLToPath(new URL(`../../../${path}`, import.meta.url));

/** A service's own script, which only a checkout has, or else `irohad` for that service alone. */
export function locateProgram(program: ProgramName): string[] {
  if (existsSync(inApps(`${program}/dist/main.js`)) && program !== 'irohad') {
    return [inApps(`${program}/bin/iroha-${program}.js`)];
  }
  if (!existsSync(inApps('irohad/dist'))) {
    throw new CliError('missing_binary', 'irohad is not built; run npm ci and npm run build');
  }
  return [inApps('irohad/bin/irohad.js'), ...(program === 'irohad' ? [] : ['--services', program])];
}
