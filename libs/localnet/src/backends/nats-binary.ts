import { resolve } from 'node:path';
import { LocalnetError } from '../errors.js';
import { runToEnd } from '../processes/run-to-end.js';
import { fetchNatsPackage, type NatsPackageOptions } from './nats-package.js';

/** Says what is wrong with a binary, or nothing if it will do. */
async function findFault(command: string, env: NodeJS.ProcessEnv): Promise<string | undefined> {
  const { succeeded, output } = await runToEnd(command, ['--version'], { env, timeout: 20_000 });
  if (!succeeded) return 'cannot be run';
  const match = /nats-server.*?(\d+)\.(\d+)\.\S+/.exec(output);
  if (match === null) return 'is not a NATS server';
  const [major, minor] = [Number(match[1]), Number(match[2])];
  if (major > 2 || (major === 2 && minor >= 10)) return undefined;
  return `is version ${major}.${minor}, but syncing every write needs 2.10 or later`;
}

/** The NATS server to run: `IROHA_NATS_SERVER`, a recent one on the PATH, or the pinned package. */
export async function findNatsServer(options: NatsPackageOptions = {}): Promise<string> {
  const env = options.env ?? process.env;
  const setting = env.IROHA_NATS_SERVER?.trim() ?? '';
  if (setting === '') {
    const fault = await findFault('nats-server', env);
    return fault === undefined ? 'nats-server' : fetchNatsPackage(options);
  }
  const command = setting.includes('/') ? resolve(setting) : setting;
  const fault = await findFault(command, env);
  if (fault === undefined) return command;
  throw new LocalnetError('missing_binary', `IROHA_NATS_SERVER names ${setting}, which ${fault}`);
}
