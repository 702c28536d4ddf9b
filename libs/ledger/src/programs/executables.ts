import { fromJson } from '@iroha-ts/codec';
import { loadGas, run } from '@iroha-ts/ivm';
import {
  type AccountId,
  callContract,
  type Executable,
  type Json,
  Mandate,
  NO_MANDATE,
  valueOfJson,
} from '@iroha-ts/model';
import { rejectingAs } from '../instructions/checks.js';
import { runInstructions } from '../instructions/registry.js';
import type { World } from '../state/world.js';
import { callsBy, limitsOf, onStack, paidPayload, readAddress, resultOf } from './contracts.js';
import { baseHost, executeAs } from './host.js';
import { programOf, rejectingFaults } from './loading.js';
import { Reads } from './reads.js';
import { triggerArguments, triggerEvent } from './trigger-cause.js';

/** `mandate` is a transaction's metadata under `MANDATE_KEY`. */
export function runProgram(
  world: World,
  { kind, value }: Exclude<Executable, { kind: 'Instructions' }>,
  authority: AccountId,
  mandate?: Json,
): void {
  if (kind === 'Ivm') {
    rejectingFaults('the program', () =>
      onStack(world, 'script', () => runScript(world, value, authority)),
    );
    return;
  }
  const call = callContract(readAddress(world, value.contract_address), value.entrypoint, {
    payload: value.payload ?? triggerArguments(world),
    mandate: mandate === undefined ? NO_MANDATE : readMandate(world, mandate),
  });
  runInstructions(world, [call], authority);
}

/** It has all the rights of its authority, who signed these very bytes, and no state. */
function runScript(world: World, bytecode: Uint8Array, authority: AccountId): void {
  const gas = world.call.gas.meter;
  gas.charge(loadGas(bytecode.length));
  const outcome = run(programOf(bytecode), {
    host: {
      ...baseHost(world, authority, authority, new Reads(world, [authority])),
      execute: (instruction) => executeAs(world, instruction, authority, runInstructions),
      call: callsBy(world, authority, runInstructions),
      event: triggerEvent(world),
    },
    gas,
    limits: limitsOf(world, 'smart_contract'),
    payload: paidPayload(world, triggerArguments(world)),
  });
  resultOf(outcome);
}

function readMandate(world: World, json: Json): Mandate {
  return rejectingAs('invalid_instruction', () => fromJson(Mandate, valueOfJson(json), world.json));
}
