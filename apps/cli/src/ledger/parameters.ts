import { Parameter, setParameter } from '@iroha-ts/model';
import type { GlobalOptions } from '../iroha/global-options.js';
import { CliError } from '../terminal/cli-error.js';
import { readStandardInput } from '../terminal/input-file.js';
import { Session } from './session.js';

export async function set(flags: GlobalOptions): Promise<void> {
  if (process.stdin.isTTY) {
    throw new CliError('bad_argument', 'pipe the parameter in as JSON; --help has an example');
  }
  const session = await Session.open(flags);
  const parameter = session.parseJson(Parameter, await readStandardInput(), 'standard input');
  await session.write(setParameter(parameter));
}
