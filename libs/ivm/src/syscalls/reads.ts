// What a program learns from its host, and calls to other contracts.
import type { JsonValue } from '@iroha-ts/codec';
import { copyGas } from '../gas.js';
import { JSON_GROWTH, type Machine } from '../machine/machine.js';
import { printedJson, weighJson } from '../values/json-forms.js';
import type { Value } from '../values/value.js';
import { type Syscalls, unavailable } from './syscall.js';

const LOOKUP_GAS = 300;
const REQUEST_GAS = 1000;

/** Takes in a tree that the host made. */
export function received(machine: Machine, value: JsonValue): Value {
  machine.reserve(JSON_GROWTH * weighJson(machine.gas, value));
  return { type: 'Json', value };
}

function requestAt(machine: Machine, register: number): JsonValue {
  const json = machine.get('Json', register);
  machine.gas.charge(REQUEST_GAS);
  weighJson(machine.gas, json);
  return json;
}

export const readSyscalls = {
  GET_AUTHORITY: ({ host }) => ({ type: 'AccountId', value: host.authority }),
  CURRENT_TIME_MS: ({ host }) => ({ type: 'int', value: BigInt(host.timeMs) }),
  BLOCK_HEIGHT: ({ host }) => ({ type: 'int', value: BigInt(host.height) }),
  CONTRACT_ACCOUNT({ host }) {
    if (host.contractAccount === undefined) throw unavailable("a contract's account");
    return { type: 'AccountId', value: host.contractAccount };
  },
  GET_PAYLOAD: ({ setting }) => ({ type: 'Json', value: setting.payload }),
  GET_EVENT(machine) {
    if (!machine.host.event) throw unavailable("a trigger's event");
    machine.gas.charge(REQUEST_GAS);
    return received(machine, machine.host.event());
  },
  GET_ACCOUNT_BALANCE(machine) {
    if (!machine.host.balance) throw unavailable('a balance');
    const account = machine.get('AccountId', 10);
    const definition = machine.get('AssetDefinitionId', 11);
    machine.gas.charge(LOOKUP_GAS + copyGas(account.length));
    return { type: 'Numeric', value: machine.host.balance(account, definition) };
  },
  HAS_PERMISSION(machine) {
    if (!machine.host.hasPermission) throw unavailable('a permission check');
    const [account, name] = [machine.get('AccountId', 10), machine.get('Name', 11)];
    const payload =
      machine.size(12) === 0 ? undefined : printedJson(machine.gas, machine.get('Json', 12));
    machine.gas.charge(LOOKUP_GAS + copyGas(account.length));
    return { type: 'bool', value: machine.host.hasPermission(account, name, payload) };
  },
  EXECUTE_QUERY(machine) {
    if (!machine.host.query) throw unavailable('a query');
    return received(machine, machine.host.query(requestAt(machine, 10)));
  },
  CALL_CONTRACT(machine) {
    const { host, setting } = machine;
    if (!host.call) throw unavailable('a call to a contract');
    const [address, entry] = [machine.get('string', 10), machine.get('string', 11)];
    machine.gas.charge(address.length + entry.length);
    return received(machine, host.call(address, entry, requestAt(machine, 12), setting.readOnly));
  },
} satisfies Syscalls;
