import type { Program } from '@iroha-ts/ivm';
import {
  type CallContract,
  codeHashOf,
  type Contract,
  contractAddressOf,
  type DeployContract,
  EMPTY_METADATA,
  type Entrypoint,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { globalToken } from '../permissions/rights.js';
import { anyone } from '../permissions/rule.js';
import { invoke } from '../programs/contracts.js';
import { admitCode } from '../programs/loading.js';
import { keylessAccount } from '../state/keyless-account.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { type Handler, instruction, type RunAs } from './instruction.js';

export function deployContract(runAs: RunAs): Handler<DeployContract> {
  return instruction<DeployContract>('deploy a contract', {
    allowed: globalToken('CanRegisterSmartContractCode'),
    apply(world, { bytecode, salt, payload, mandate }, deployer) {
      const entrypoints = entrypointsOf(admitCode(world, bytecode));
      const code_hash = codeHashOf(world.crypto, bytecode);
      const address = contractAddressOf(world.crypto, deployer, code_hash, salt);
      if (world.rows(tables.contracts).has(address)) {
        const message = `contract ${address} already exists; another copy needs another salt`;
        throw new RejectionError('already_exists', message);
      }
      const account = keylessAccount(world, 'ContractAccount', address);
      const deployed_at_height = world.height;
      store(world, { address, account, code_hash, deployer, deployed_at_height, entrypoints });
      const code = world.rows(tables.code);
      // A copy, so that the state does not keep the whole block alive.
      if (!code.has(code_hash)) code.set(code_hash, new Uint8Array(bytecode));

      const init = entrypoints.find(({ kind }) => kind === 'Init');
      if (init) {
        const call = { contract: address, entrypoint: init.name, payload, mandate };
        invoke(world, { ...call, caller: deployer, runAs, isDeploying: true });
      } else if (payload !== null) {
        const message = 'the contract has no initialiser to take the payload';
        throw new RejectionError('invalid_instruction', message);
      }
    },
  });
}

export function callContract(runAs: RunAs): Handler<CallContract> {
  return instruction<CallContract>('call this contract', {
    allowed: anyone,
    apply: (world, call, caller) => invoke(world, { ...call, caller, runAs }),
  });
}

function entrypointsOf({ entryPoints }: Program): Entrypoint[] {
  if (entryPoints.every(({ kind }) => kind === 'Init')) {
    const message = 'a contract needs an entry point; run a plain program as a transaction instead';
    throw new RejectionError('invalid_program', message);
  }
  return entryPoints.map(({ name, kind, params, returns }) => ({
    name,
    kind,
    parameters: params.map(({ name, type }) => ({ name, type })),
    returns,
  }));
}

function store(world: World, contract: Contract): void {
  const names = { label: null, uaid: null, opaque_ids: [], home: null };
  const account = { id: contract.account, metadata: EMPTY_METADATA, ...names };
  world.accounts.put(account);
  world.emit({ kind: 'Account', value: { kind: 'Created', value: account } });
  world.rows(tables.contracts).set(contract.address, contract);
  world.emit({ kind: 'Contract', value: { kind: 'Deployed', value: contract } });
}
