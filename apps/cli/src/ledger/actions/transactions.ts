import { logMessage } from '@iroha-ts/client';
import { AccountId, HashType, type LogLevel } from '@iroha-ts/model';
import { CliError } from '../../terminal/cli-error.js';
import { cellOf, table } from '../../terminal/output.js';
import type { Session } from '../session.js';
import { sign } from '../signing.js';
import { readInstructions, statusLine, write, writeAll } from '../write.js';

interface PingFlags {
  readonly logLevel: LogLevel;
  readonly msg: string;
}

interface StatusFlags {
  readonly hash: string;
  readonly wait?: boolean;
  readonly timeoutMs?: number;
}

export async function ping(session: Session, flags: PingFlags): Promise<void> {
  await write(session, logMessage(flags.msg, flags.logLevel));
}

export async function stdin(session: Session): Promise<void> {
  await writeAll(session, await readInstructions(session));
}

export async function status(session: Session, flags: StatusFlags): Promise<void> {
  const hash = await session.read('--hash', HashType, flags.hash);
  const { client } = session;
  const found = flags.wait
    ? await client.waitForFinalStatus(hash, { timeoutMs: flags.timeoutMs })
    : await client.transactionStatus(hash);
  if (found === undefined) {
    throw new CliError('not_found', `this peer knows no transaction ${hash}`);
  }
  session.print(found, [statusLine(found)]);
}

/** Exits as the write would. Torii gets no signature that could commit it. */
export async function dryRun(session: Session): Promise<void> {
  const instructions = await readInstructions(session);
  if (session.options.output) return writeAll(session, instructions);
  const reply = await session.client.dryRun(await sign(session, instructions));
  session.print(reply);
  if (reply.status === 'Applied') return;
  const reason = reply.rejection ? `: ${reply.rejection.message} (${reply.rejection.code})` : '';
  throw new CliError('not_applied', `the transaction would be rejected${reason}`);
}

export async function get(session: Session, flags: { readonly hash: string }): Promise<void> {
  const hash = await session.read('--hash', HashType, flags.hash);
  const found = await session.client.history.transaction(hash);
  if (found === undefined) {
    throw new CliError('not_found', `no block on this peer has the transaction ${hash}`);
  }
  session.print(found);
}

interface ListFlags {
  readonly authority?: string;
  readonly block?: number;
  readonly limit?: number;
  readonly cursor?: string;
}

export async function list(session: Session, flags: ListFlags): Promise<void> {
  const { block, limit = 20, cursor } = flags;
  const authority =
    (await session.optional('--authority', AccountId, flags.authority)) ?? undefined;
  const page = await session.client.history.transactions({ authority, block, limit, cursor });
  const rows = page.items.map((item) =>
    [item.block_height, item.hash, item.status, item.authority].map(cellOf),
  );
  const more = page.next_cursor ? [`more: --cursor ${cellOf(page.next_cursor)}`] : [];
  session.print(page, [...table(rows), ...more]);
}
