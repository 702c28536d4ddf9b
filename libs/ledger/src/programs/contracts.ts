// Running a contract's entry point: as the contract's account, and as the caller by mandate alone.
import { fromJson, type JsonValue, quote } from '@iroha-ts/codec';
import { type Host, loadGas, type Outcome, run } from '@iroha-ts/ivm';
import {
  type AccountId,
  type CallContract,
  type Contract,
  ContractAddress,
  type Json,
  jsonOf,
  NO_MANDATE,
  valueOfJson,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { rejectingAs } from '../instructions/checks.js';
import type { RunAs } from '../instructions/instruction.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { baseHost, executeAs, stateOf } from './host.js';
import { programOf, rejectingFaults } from './loading.js';
import { OpenMandate } from './mandate.js';
import { holdsNamed, Reads } from './reads.js';
import { triggerEvent } from './trigger-cause.js';

const CALL_GAS = 1000;
const PAYLOAD_GAS_PER_CHARACTER = 4;

export interface Invocation extends CallContract {
  readonly caller: AccountId;
  /** Without it the call can change nothing. */
  readonly runAs?: RunAs;
  readonly isDeploying?: boolean;
}

export function requireContract(world: World, address: ContractAddress): Contract {
  const contract = world.rows(tables.contracts).get(address);
  if (contract) return contract;
  throw new RejectionError('not_found', `contract ${address} does not exist`);
}

export function readAddress(world: World, text: string): ContractAddress {
  return rejectingAs('invalid_instruction', () => fromJson(ContractAddress, text, world.json));
}

/** Gives the entry point's result. One that may write also leaves its receipt. */
export function invoke(world: World, invocation: Invocation): Json {
  const { contract: address, entrypoint, caller, runAs } = invocation;
  const contract = requireContract(world, address);
  const { meter } = world.call.gas;
  const usedBefore = meter.used;
  const result = rejectingFaults(`contract ${address}, in ${quote(entrypoint)}`, () =>
    onStack(world, address, () => enter(world, contract, invocation)),
  );
  if (runAs) {
    const gas_used = meter.used - usedBefore;
    const value = { contract: address, entrypoint, caller, result, gas_used };
    world.emit({ kind: 'Contract', value: { kind: 'Called', value } });
  }
  return result;
}

/** A contract never runs inside itself, so its state cannot change under it during a call. */
export function onStack<T>(world: World, name: string, work: () => T): T {
  const { call } = world;
  const outer = call.programs;
  if (outer.includes(name)) {
    const message = `contract ${name} is already running, and cannot be entered again`;
    throw new RejectionError('not_permitted', message);
  }
  call.programs = [...outer, name];
  try {
    return work();
  } finally {
    call.programs = outer;
  }
}

function enter(world: World, contract: Contract, invocation: Invocation): Json {
  const { entrypoint, payload, caller, runAs, isDeploying = false } = invocation;
  const bytecode = world.rows(tables.code).known(contract.code_hash);
  const gas = world.call.gas.meter;
  gas.charge(CALL_GAS + loadGas(bytecode.length));
  const program = programOf(bytecode);
  const entry = program.entryPoints.find(({ name }) => name === entrypoint);
  if (!entry) {
    const names = contract.entrypoints.filter(({ kind }) => kind !== 'Init').map((it) => it.name);
    const message = `contract ${contract.address} has no entry point ${quote(entrypoint)}, only ${names.join(', ')}`;
    throw new RejectionError('not_found', message);
  }
  if (entry.kind === 'Init' && !isDeploying) {
    throw new RejectionError(
      'not_permitted',
      `${entry.name} runs only when a contract is deployed`,
    );
  }
  if (entry.permission !== null && !holdsNamed(world, caller, entry.permission)) {
    const message = `${world.address(caller)} is not permitted to call ${entry.name}: it lacks ${entry.permission}`;
    throw new RejectionError('not_permitted', message);
  }
  const outcome = run(program, {
    host: contractHost(world, contract, invocation),
    gas,
    limits: limitsOf(world, 'smart_contract'),
    depth: world.call.programs.length,
    entry: entrypoint,
    payload: paidPayload(world, payload),
    readOnly: !runAs,
  });
  return resultOf(outcome);
}

export function limitsOf(
  world: World,
  group: 'smart_contract' | 'executor',
): { memory: number; depth: number } {
  const { memory, execution_depth } = world.parameters.get()[group];
  return { memory, depth: execution_depth };
}

export function paidPayload(world: World, payload: Json | null): JsonValue {
  if (payload === null) return null;
  world.call.gas.meter.charge(PAYLOAD_GAS_PER_CHARACTER * payload.length);
  return valueOfJson(payload);
}

/** A program that calls `deny` fails, whatever kind of program it is. */
export function resultOf({ verdict, result }: Outcome): Json {
  if (verdict.kind === 'deny') {
    throw new RejectionError('not_permitted', `the program refuses: ${verdict.reason}`);
  }
  return rejectingAs('program_failed', () => jsonOf(result));
}

function contractHost(world: World, contract: Contract, invocation: Invocation): Host {
  const { account, address } = contract;
  const { caller, runAs } = invocation;
  const mandate = new OpenMandate(world, caller, invocation.mandate);
  return {
    ...baseHost(world, caller, account, new Reads(world, [account, caller])),
    contractAccount: account,
    state: stateOf(world, address),
    call: callsBy(world, account, runAs),
    event: triggerEvent(world),
    execute:
      runAs &&
      ((instruction) =>
        executeAs(world, instruction, mandate.covers(instruction) ? caller : account, runAs)),
  };
}

/** A call that may write is an instruction like any other, so the executor judges it. */
export function callsBy(world: World, caller: AccountId, runAs?: RunAs): Host['call'] {
  return (address, entrypoint, argument, readOnly) => {
    const contract = readAddress(world, address);
    const payload = rejectingAs('program_failed', () => jsonOf(argument));
    const value = { contract, entrypoint, payload, mandate: NO_MANDATE };
    if (readOnly || !runAs) return paidPayload(world, invoke(world, { ...value, caller }));
    executeAs(world, { kind: 'CallContract', value }, caller, runAs);
    const receipt = world.events.at(-1)?.event;
    if (receipt?.kind !== 'Contract' || receipt.value.kind !== 'Called') {
      throw new Error(`the call of contract ${contract} left no receipt`);
    }
    return paidPayload(world, receipt.value.value.result);
  };
}
