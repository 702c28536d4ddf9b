import { EXECUTOR, programStateKey, tables } from '@iroha-ts/ledger';
import {
  type Contract,
  ContractAddress,
  ContractCode,
  ContractStateEntry,
  ExecutorDataModel,
  MAX_PROVEN_READS,
  MAX_VIEW_BYTES,
  MAX_VIEW_GAS,
  ProvenView,
  TOKEN_SUBJECTS,
  ViewOutcome,
  ViewRequest,
} from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import { LiveEntries } from '../chain/live-entries.js';
import { accountOf } from '../history/own-part.js';
import type { ReadLimit } from '../limits/read-limit.js';
import { required, text, typed } from '../routing/parameter.js';
import type { Routes } from '../routing/routes.js';
import { type ViewModules, Views } from './views.js';

const tag = 'Contracts';
const id = required(typed("The contract's address.", ContractAddress));
const errors = { 404: 'There is no such contract.' };

export function addProgramRoutes(routes: Routes, modules: ViewModules): void {
  addViewRoutes(routes, new Views(modules));
  addStoredRoutes(routes, new LiveEntries(modules.live), modules.limit);
}

function addViewRoutes(routes: Routes, views: Views): void {
  const view = {
    method: 'POST',
    tag,
    parameters: { id },
    body: ViewRequest,
    maxBodyBytes: MAX_VIEW_BYTES,
  } as const;
  routes.add(
    {
      ...view,
      path: '/v1/contracts/{id}/view',
      summary: 'Call an entry point without a transaction',
      description: `It cannot write, and has at most ${MAX_VIEW_GAS} gas. A call that fails has a \`rejection\`.`,
      access: 'member',
      reply: ViewOutcome,
    },
    ({ parameters, body, reader }) =>
      views.run({ ...body, contract: parameters.id }, accountOf(reader)),
  );
  routes.add(
    {
      ...view,
      path: '/v1/contracts/{id}/proven-view',
      summary: 'Call an entry point, and prove the entries that it read',
      description: `The proof is of the state that it ran on, and covers at most ${MAX_PROVEN_READS} entries. It does not cover the result.`,
      reply: ProvenView,
    },
    ({ parameters, body, reader }) =>
      views.proven({ ...body, contract: parameters.id }, accountOf(reader)),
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
