import { writeFile } from 'node:fs/promises';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import * as model from '@iroha-ts/model';
import { CliError, messageOf } from '../../terminal/cli-error.js';
import { type IdFlags } from '../flags.js';
import { readArguments, readBytecode } from '../programs.js';
import type { Session } from '../session.js';
import { write, writeProgram } from '../write.js';
import { readEscrowId } from './escrow.js';

interface PathFlags {
  readonly path: string;
}

interface MandateFlags {
  readonly args?: string;
  readonly spend?: readonly string[];
  readonly escrow?: readonly string[];
}

type CallFlags = IdFlags & MandateFlags & { readonly entrypoint: string };

const readAddress = (session: Session, { id }: IdFlags): Promise<model.ContractAddress> =>
  session.read('--id', model.ContractAddress, id);

async function readCall(
  session: Session,
  { args, spend = [], escrow = [] }: MandateFlags,
): Promise<Pick<model.CallContract, 'payload' | 'mandate'>> {
  const limits = spend.map((text) => {
    const mark = text.lastIndexOf('=');
    if (mark < 0) throw new CliError('bad_argument', '--spend: expected <asset>=<quantity>');
    return { asset_definition: text.slice(0, mark), quantity: text.slice(mark + 1) };
  });
  const escrows = await Promise.all(escrow.map((id) => readEscrowId(session, '--escrow', id)));
  const mandate = await session.read('--spend', model.Mandate, { spend: limits, escrows });
  return { payload: await readArguments(session, args), mandate };
}

export async function deploy(
  session: Session,
  flags: PathFlags & MandateFlags & { readonly salt?: string },
): Promise<void> {
  const { salt } = flags;
  const bytecode = await readBytecode(session, flags.path);
  const codeHash = model.codeHashOf(nativeCrypto, bytecode);
  const address = model.contractAddressOf(nativeCrypto, await session.authority(), codeHash, salt);
  const instruction = model.deployContract(bytecode, { ...(await readCall(session, flags)), salt });
  await writeProgram(session, instruction, async () => {
    const { account } = await session.client.get('contracts', address);
    return { address, account: session.address(account) };
  });
}

export async function call(session: Session, flags: CallFlags): Promise<void> {
  const address = await readAddress(session, flags);
  const instruction = model.callContract(address, flags.entrypoint, await readCall(session, flags));
  await writeProgram(session, instruction, async ({ hash }) => {
    const record = await session.client.history.transaction(hash);
    const receipt = record?.events?.findLast(({ event }) => event === 'Contract.Called');
    return { gas_used: record?.gas_used, result: resultIn(receipt?.data) };
  });
}

function resultIn(event: unknown): unknown {
  return (event as { Contract: { Called: { result: unknown } } } | undefined)?.Contract.Called
    .result;
}

export async function view(
  session: Session,
  flags: CallFlags & { readonly caller?: string },
): Promise<void> {
  const outcome = await session.client.contracts.view(
    await readAddress(session, flags),
    flags.entrypoint,
    {
      payload: await readArguments(session, flags.args),
      caller: await session.account('--caller', flags.caller),
    },
  );
  session.print(session.toJson(model.ViewOutcome, outcome));
  const { rejection } = outcome;
  if (rejection)
    throw new CliError('not_applied', `the call failed: ${rejection.message} (${rejection.code})`);
}

export async function run(session: Session, flags: PathFlags): Promise<void> {
  if (session.options.input ?? session.options.output) {
    throw new CliError(
      'bad_argument',
      'a program is a whole transaction, so it takes no --input or --output',
    );
  }
  await writeProgram(session, model.programExecutable(await readBytecode(session, flags.path)));
}

export async function get(session: Session, flags: IdFlags): Promise<void> {
  const contract = await session.client.get('contracts', await readAddress(session, flags));
  session.print(session.toJson(model.Contract, contract));
}

export async function code(
  session: Session,
  flags: IdFlags & { readonly out: string },
): Promise<void> {
  const bytecode = await session.client.contracts.code(await readAddress(session, flags));
  await writeFile(flags.out, bytecode).catch((error: unknown) => {
    throw new CliError('bad_file', `--out: ${messageOf(error)}`);
  });
  session.print({ code_hash: model.codeHashOf(nativeCrypto, bytecode), bytes: bytecode.length });
}

export async function upgrade(session: Session, flags: PathFlags): Promise<void> {
  await writeProgram(session, model.upgradeExecutor(await readBytecode(session, flags.path)));
}

export async function reset(session: Session): Promise<void> {
  await write(session, model.upgradeExecutor());
}

export async function dataModel(session: Session): Promise<void> {
  const dataModel = await session.client.contracts.executorDataModel();
  session.print(session.toJson(model.ExecutorDataModel, dataModel));
}

export async function custom(session: Session, flags: { readonly payload: string }): Promise<void> {
  const payload = await session.readJson('--payload', model.Json, flags.payload);
  await writeProgram(session, model.customInstruction(payload));
}
