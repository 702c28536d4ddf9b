import { requireApplied, ToriiError, type TransactionStatus } from '@iroha-ts/client';
import type { Executable, Instruction, Transaction } from '@iroha-ts/model';
import { CliError } from '../terminal/cli-error.js';
import { inform, oneLine, print, rowsOf } from '../terminal/output.js';
import { streams } from '../terminal/streams.js';
import { estimateGas } from './gas.js';
import { newLots } from './new-lots.js';
import { Instructions, type Session } from './session.js';
import { sign } from './signing.js';

const SLOW_WRITE_MS = 3000;

type FactsOf = (status: TransactionStatus) => Promise<object>;

export function statusLine({ hash, kind, block_height, rejection }: TransactionStatus): string {
  const place = block_height === undefined ? '' : ` in block ${block_height}`;
  return oneLine(`${hash} ${kind}${place}${rejection ? `: ${rejection.message}` : ''}`);
}

/** For a command whose input is a list of instructions, with or without `--input`. */
export async function readInstructions(session: Session): Promise<readonly Instruction[]> {
  const { json, input } = session.options;
  if (json !== undefined) {
    return [...session.earlier, ...(await session.readJson('--json', Instructions, json))];
  }
  return input ? session.earlier : session.readPiped('the instructions', Instructions);
}

/** Sends one instruction, after those that `--input` brings. `facts` are printed with the status. */
export async function write(
  session: Session,
  instruction: Instruction,
  facts: Readonly<Record<string, string>> = {},
): Promise<void> {
  await writeAll(session, [...session.earlier, instruction], facts);
}

/** Prints the final status, and fails unless it is Applied. With `--output` it sends nothing. */
export async function writeAll(
  session: Session,
  instructions: readonly Instruction[],
  facts: Readonly<Record<string, string>> = {},
): Promise<void> {
  if (session.options.output) {
    print('json', session.toJson(Instructions, instructions), []);
    return;
  }
  await send(session, await sign(session, instructions), async (status) => ({
    ...facts,
    ...(await newLots(session, instructions, status)),
  }));
}

/** As `write`, for what needs gas. `factsOf` is asked once the transaction is applied. */
export async function writeProgram(
  session: Session,
  step: Instruction | Extract<Executable, { kind: 'Ivm' }>,
  factsOf: FactsOf = () => Promise.resolve({}),
): Promise<void> {
  if (step.kind !== 'Ivm' && session.options.output) return write(session, step);
  const work = step.kind === 'Ivm' ? step : [...session.earlier, step];
  const gasLimit = session.options.gasLimit ?? (await estimateGas(session, work));
  await send(session, await sign(session, work, gasLimit), factsOf);
}

async function send(session: Session, transaction: Transaction, factsOf: FactsOf): Promise<void> {
  const status = await submit(session, transaction);
  const made = status.kind === 'Applied' ? await factsOf(status) : {};
  const factLines = Object.keys(made).length > 0 ? rowsOf(made).map((row) => row.join(': ')) : [];
  session.print({ ...status, ...made }, [statusLine(status), ...factLines]);
  requireApplied(status);
}

export async function submit(
  session: Session,
  transaction: Transaction,
): Promise<TransactionStatus> {
  // Someone who gives up on a slow write needs its hash, since it may be applied all the same.
  const notice = setTimeout(() => {
    if (streams().stderr.isTTY) inform(`Still waiting for Torii about ${transaction.hash}...`);
  }, SLOW_WRITE_MS);
  try {
    return await session.client.submitAndWait(transaction);
  } catch (error) {
    if (!(error instanceof ToriiError)) throw error;
    const message = `Torii refused the transaction: ${error.message} (${error.code})`;
    throw new CliError('not_applied', message);
  } finally {
    clearTimeout(notice);
  }
}
