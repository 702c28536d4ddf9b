// The executor's program: it judges instructions, and handles the Custom ones.
import { CodecError } from '@iroha-ts/codec';
import { type Host, type Outcome, run } from '@iroha-ts/ivm';
import {
  type AccountId,
  type Instruction,
  instructionName,
  type Json,
  parseMultisigInstruction,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import type { RunAs } from '../instructions/instruction.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { callsBy, limitsOf, paidPayload, resultOf } from './contracts.js';
import { baseHost, executeAs, stateOf } from './host.js';
import { programOf, rejectingFaults } from './loading.js';
import { Reads } from './reads.js';
import { EXECUTOR } from './tables.js';

export const VALIDATE = 'validate';
export const MIGRATE = 'migrate';
const CUSTOM = 'custom';

const RUN_GAS = 200;

interface ExecutorRun {
  readonly entry: string;
  readonly authority: AccountId;
  readonly payload?: Json;
  /** Without it the run changes nothing but the executor's own state. */
  readonly runAs?: RunAs;
  readonly extras?: Pick<Host, 'instruction' | 'definePermission'>;
}

/** Throws if the program denies, and says whether it waives the built-in permission check. */
export function judge(world: World, instruction: Instruction, authority: AccountId): boolean {
  // A plane's reports are the peers' own business, and their key has no account to judge.
  const { isMigrating, service } = world.call;
  if (world.isGenesis || isMigrating || service || leadsToUpgrade(world, instruction)) return false;
  const { verdict } = runExecutor(world, { entry: VALIDATE, authority, extras: { instruction } });
  // To allow its own Custom instructions would otherwise let anyone name any account's signatories.
  if (verdict.kind !== 'deny') return verdict.kind === 'allow' && instruction.kind !== 'Custom';
  const message = `the executor denies ${instructionName(instruction)}: ${verdict.reason}`;
  throw new RejectionError('not_permitted', message);
}

/**
 * The program has no say in its own replacement, so no fault in it can lock a chain. That includes
 * the proposals of an account that may upgrade. What they run is judged as usual.
 */
function leadsToUpgrade(world: World, { kind, value }: Instruction): boolean {
  if (kind !== 'Custom') return kind === 'Upgrade';
  try {
    const step = parseMultisigInstruction(value.payload, world.json);
    if (step.kind === 'Register') return false;
    return world.grants.holds(step.value.account, { kind: 'CanUpgradeExecutor' });
  } catch (error) {
    if (error instanceof CodecError) return false;
    throw error;
  }
}

/** False if no program takes Custom instructions. */
export function runCustom(
  world: World,
  payload: Json,
  authority: AccountId,
  runAs: RunAs,
): boolean {
  if (!world.executor?.entrypoints.includes(CUSTOM)) return false;
  resultOf(runExecutor(world, { entry: CUSTOM, authority, payload, runAs }));
  return true;
}

export function runExecutor(world: World, options: ExecutorRun): Outcome {
  const { entry, authority, payload = null, runAs, extras } = options;
  const { call } = world;
  const host: Host = {
    ...baseHost(world, authority, authority, new Reads(world)),
    state: stateOf(world, EXECUTOR),
    call: callsBy(world, authority, runAs),
    execute: runAs && ((instruction) => executeAs(world, instruction, authority, runAs)),
    ...extras,
  };
  const work = (): Outcome => {
    const gas = call.gas.meter;
    gas.charge(RUN_GAS);
    return run(programOf(world.rows(tables.code).known(EXECUTOR)), {
      host,
      gas,
      limits: limitsOf(world, 'executor'),
      depth: call.executorDepth,
      entry,
      payload: paidPayload(world, payload),
    });
  };
  call.executorDepth++;
  try {
    return rejectingFaults(`the executor, in ${entry}`, () =>
      call.gas.forExecutor(world.parameters.get().executor.fuel, work),
    );
  } finally {
    call.executorDepth--;
  }
}
