import { type Command, Option } from 'commander';
import { CliError } from '../terminal/cli-error.js';
import type { OutputFormat } from '../terminal/output.js';
import { oneOf, repeated } from '../terminal/program.js';

export interface GlobalOptions {
  readonly config?: string;
  readonly metadata?: string;
  /** Left out, the ledger and ops commands print JSON and the others text. */
  readonly outputFormat?: OutputFormat;
  readonly input?: boolean;
  readonly output?: boolean;
  readonly as?: string;
  readonly cosigner?: readonly string[];
}

export const METADATA = [
  '-m, --metadata <file>',
  'a JSON object to attach to each transaction, such as {"gas_asset_id": ...}',
] as const;

const SHARED = [
  new Option(
    '-c, --config <file>',
    'client settings (default: client.toml or localnet/client.toml)',
  ),
  new Option(...METADATA),
  new Option(
    '--output-format <format>',
    'json or text (default: json for ledger and ops, otherwise text)',
  ).argParser(oneOf(['json', 'text'])),
];

const FOR_WRITES = [
  new Option('-i, --input', 'put the instructions on standard input before those of a write'),
  new Option('-o, --output', "print a write's instructions as JSON, and send nothing"),
  new Option('--as <account>', 'write for this multisig account, of which your key is a member'),
  new Option(
    '--cosigner <file>',
    "with --as: another member's client.toml or key; may repeat",
  ).argParser(repeated),
];

const writers = new WeakSet<Command>();

/** Marks a command as one that makes instructions, and so takes the options for writes. */
export function asWrite(command: Command): Command {
  writers.add(command);
  return command;
}

/**
 * A command's own flags come first: `-i` is `--input` before `ledger`, and `--id` after
 * `domain get`. So each command that is entered gets the global flags that it does not use itself.
 */
function handDown(_: Command, command: Command): void {
  const isFree = (flag: string | undefined): boolean =>
    !command.options.some(({ short, long }) => flag === short || flag === long);
  const takesWriteOptions = writers.has(command) || ['ledger', 'contract'].includes(command.name());
  for (const option of takesWriteOptions ? [...SHARED, ...FOR_WRITES] : SHARED) {
    if (!isFree(option.long)) continue;
    const flags = isFree(option.short) ? option.flags : option.flags.replace(/^-\w, /, '');
    const copy = new Option(flags).hideHelp();
    copy.parseArg = option.parseArg;
    command.addOption(copy);
  }
  command.hook('preSubcommand', handDown);
}

function refuseWriteOptions(_: Command, command: Command): void {
  if (writers.has(command)) return;
  const given = command.parent?.optsWithGlobals() ?? {};
  const stray = FOR_WRITES.find((option) => option.attributeName() in given);
  if (stray === undefined) return;
  throw new CliError('bad_argument', `${stray.long ?? ''} goes only with a write to the ledger`);
}

/** Call it before any command is added, since commands inherit how options are parsed. */
export function addGlobalOptions(program: Command): Command {
  for (const option of [...SHARED, ...FOR_WRITES]) program.addOption(option);
  return program
    .enablePositionalOptions()
    .hook('preSubcommand', handDown)
    .hook('preAction', refuseWriteOptions);
}

/**
 * A command's action. Its module is imported only when the command runs, which keeps start-up and
 * `--help` quick. It gets the command's own options joined to the global ones, then its argument.
 */
export function lazily(
  load: () => Promise<(options: never, argument: string) => Promise<void>>,
): (this: Command) => Promise<void> {
  return async function (this: Command) {
    const action = await load();
    await action(this.optsWithGlobals<never>(), this.args[0] ?? '');
  };
}
