import { open } from 'node:fs/promises';
import type { Writable } from 'node:stream';
import { wholeNumberHint, withHint } from '@iroha-ts/codec';
import {
  connectPostgres,
  errorMessage,
  loadConfig,
  postgresSection,
  readConfigSource,
  textField,
  z,
} from '@iroha-ts/platform';
import { type Command, InvalidArgumentError } from 'commander';
import type { Sql } from 'postgres';
import { datedFile, pruneFolder, writeWhole } from './backup-files.js';
import type { Contents } from './backup-stream.js';
import { restoreBackup } from './restore-backup.js';
import { writeBackup } from './write-backup.js';

interface BackupFlags {
  readonly file?: string;
  readonly folder?: string;
  readonly keep?: number;
}

interface RestoreFlags {
  readonly file: string;
  readonly replace?: boolean;
  readonly downgrade?: boolean;
}

const peerConfig = z.object({ chain: textField, postgres: postgresSection });

const SESSION = {
  synchronous_commit: 'on',
  // Both last as long as the data and the disk need.
  statement_timeout: '0',
  idle_in_transaction_session_timeout: '0',
};

export function addBackupCommands(program: Command): void {
  program
    .command('backup')
    .description("Writes the peer's database to one file, while the peer runs.")
    .option('--file <file>', 'the file to write, or - for standard output')
    .option('--folder <folder>', 'or a folder, in which the file is named by the time')
    .option('--keep <count>', "then delete all but this many of the folder's backups", parseCount)
    .action((flags: BackupFlags) => onDatabase(program, 'backup', (sql) => backUp(sql, flags)));
  program
    .command('restore')
    .description("Puts a backup into a stopped peer's database.")
    .requiredOption('--file <file>', 'the backup, or - for standard input')
    .option('--replace', 'discard the chain that the database holds')
    .option('--downgrade', 'do so even if a later release has migrated the database')
    .action((flags: RestoreFlags) =>
      onDatabase(program, 'restore', (sql, chain) => restore(sql, chain, flags)),
    );
}

function parseCount(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text.trim())) return Number(text);
  const expected = 'Expected a whole number of at least 1';
  throw new InvalidArgumentError(`${withHint(expected, wholeNumberHint(text))}.`);
}

/** The outcome is one line on standard error, because standard output may carry the backup. */
async function onDatabase(
  program: Command,
  name: string,
  work: (sql: Sql, chain: string) => Promise<string>,
): Promise<void> {
  let sql: Sql | undefined;
  try {
    const source = readConfigSource(program.opts<{ config?: string }>().config, process.env);
    const { chain, postgres } = loadConfig(peerConfig, source);
    const options = { max: 1, connect_timeout: 10, onnotice: () => undefined };
    sql = connectPostgres(postgres, options, { ...SESSION, application_name: `irohad-${name}` });
    console.error(await work(sql, chain));
  } catch (error) {
    console.error(`irohad: the ${name} failed: ${errorMessage(error).replace(/\p{Cc}+/gu, ' ')}`);
    process.exitCode = 1;
  } finally {
    await sql?.end({ timeout: 1 });
  }
}

async function backUp(sql: Sql, { file, folder, keep }: BackupFlags): Promise<string> {
  if (keep !== undefined && folder === undefined) throw new Error('--keep needs --folder');
  const target = folder === undefined ? file : file === undefined && datedFile(folder);
  if (!target) throw new Error('give either --file or --folder');
  if (target === '-' && process.stdout.isTTY) throw new Error('redirect the output: it is binary');
  const write = (output: Writable): Promise<Contents> => writeBackup(sql, output);
  const { height } = await (target === '-' ? write(process.stdout) : writeWhole(target, write));
  if (folder !== undefined && keep !== undefined) pruneFolder(folder, keep);
  return `backed up to height ${height}: ${target === '-' ? 'standard output' : target}`;
}

async function restore(sql: Sql, chain: string, flags: RestoreFlags): Promise<string> {
  const { file, replace = false, downgrade } = flags;
  const input = file === '-' ? process.stdin : (await open(file)).createReadStream();
  try {
    const { height } = await restoreBackup(sql, input, { chain, replace, downgrade });
    return `restored to height ${height}; a validator will abstain until its peers have moved on`;
  } finally {
    input.destroy();
  }
}
