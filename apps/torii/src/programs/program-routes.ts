import { EXECUTOR, programStateKey, tables } from '@iroha-ts/ledger';
import {
  type Contract,
  ContractAddress,
  ContractCode,
  ContractStateEntry,
  ExecutorDataModel,
  MAX_VIEW_BYTES,
  MAX_VIEW_GAS,
  TOKEN_SUBJECTS,
  ViewCallFrame,
  ViewOutcome,
  ViewOutcomeFrame,
  ViewRequest,
} from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import { LiveEntries, type LiveStateRpc } from '../chain/live-entries.js';
import type { ReadLimit } from '../limits/read-limit.js';
import { CALL } from '../neighbours.js';
import { required, text, typed } from '../routing/parameter.js';
import type { Routes } from '../routing/routes.js';
import { asRefusal } from '../submission/dry-run-route.js';

export interface ProgramModules {
  readonly live: LiveStateRpc;
  readonly limit: ReadLimit;
}

const tag = 'Contracts';
const id = required(typed("The contract's address.", ContractAddress));
const errors = { 404: 'There is no such contract.' };

export function addProgramRoutes(routes: Routes, modules: ProgramModules): void {
  addViewRoute(routes, modules);
  addStoredRoutes(routes, new LiveEntries(modules.live), modules.limit);
}

function addViewRoute(routes: Routes, { live, limit }: ProgramModules): void {
  routes.add(
    {
      method: 'POST',
      path: '/v1/contracts/{id}/view',
      tag,
      summary: 'Call an entry point without a transaction',
      description: `It cannot write, and has at most ${MAX_VIEW_GAS} gas. A call that fails has a \`rejection\`.`,
      access: 'member',
      parameters: { id },
      body: ViewRequest,
      maxBodyBytes: MAX_VIEW_BYTES,
      reply: ViewOutcome,
    },
    async ({ parameters, body, reader }) => {
      const request = {
        call: ViewCallFrame.encode({ ...body, contract: parameters.id }),
        reader: reader.kind === 'Account' ? reader.value : '',
      };
      const { outcome } = await limit.run(() => live.view(request, CALL).catch(asRefusal));
      return ViewOutcomeFrame.decode(outcome);
    },
  );
}

function addStoredRoutes(routes: Routes, entries: LiveEntries, limit: ReadLimit): void {
  const requireContract = async (address: ContractAddress): Promise<Contract> => {
    const contract = await entries.get(tables.contracts, address);
    if (contract) return contract;
    throw new HttpError(404, 'contract_not_found', `there is no contract ${address}`);
  };
  routes.add(
    {
      method: 'GET',
      path: '/v1/contracts/{id}/code',
      tag,
      summary: "Get a contract's bytecode",
      access: 'member',
      parameters: { id },
      reply: ContractCode,
      errors,
    },
    ({ parameters }) =>
      limit.run(async () => {
        const { code_hash } = await requireContract(parameters.id);
        return { code_hash, bytecode: (await entries.get(tables.code, code_hash)) as Uint8Array };
      }),
  );
  routes.add(
    {
      method: 'GET',
      path: '/v1/contracts/{id}/state',
      tag,
      summary: "Get one entry of a contract's state",
      parameters: { id, key: required(text('As the contract spells it.')) },
      reply: ContractStateEntry,
      errors,
    },
    ({ parameters: { id: address, key } }) =>
      limit.run(async () => {
        await requireContract(address);
        const value = await entries.get(tables.programState, programStateKey(address, key));
        return { key, value: value ?? null };
      }),
  );
  routes.add(
    {
      method: 'GET',
      path: '/v1/executor/data-model',
      tag: 'Chain',
      summary: "Get the executor's program and the permission tokens that exist",
      access: 'member',
      reply: ExecutorDataModel,
    },
    async () => {
      const program = (await limit.run(() => entries.get(tables.executor, EXECUTOR))) ?? null;
      const permissions = [...Object.keys(TOKEN_SUBJECTS), ...(program?.permissions ?? [])];
      return { program, permissions };
    },
  );
}
