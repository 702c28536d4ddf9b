import { parseHash } from '@iroha-ts/crypto';
import type { LogLevel } from '@iroha-ts/model';
import type { GlobalOptions } from '../iroha/global-options.js';
import { CliError, reading } from '../terminal/cli-error.js';
import { Session, statusLine } from './session.js';

interface PingFlags extends GlobalOptions {
  readonly logLevel: LogLevel;
  readonly msg: string;
}

interface StatusFlags extends GlobalOptions {
  readonly hash: string;
  readonly wait?: boolean;
  readonly timeoutMs?: number;
}

export async function ping(flags: PingFlags): Promise<void> {
  const session = await Session.open(flags);
  await session.write({ kind: 'Log', value: { level: flags.logLevel, msg: flags.msg } });
}

export async function status(flags: StatusFlags): Promise<void> {
  const hash = reading('--hash', () => parseHash(flags.hash));
  const session = await Session.open(flags);
  const { client } = session;
  const found = flags.wait
    ? await client.waitForFinalStatus(hash, { timeoutMs: flags.timeoutMs })
    : await client.transactionStatus(hash);
  if (found === undefined)
    throw new CliError('not_found', `this peer knows no transaction ${hash}`);
  session.print(found, [statusLine(found)]);
}
