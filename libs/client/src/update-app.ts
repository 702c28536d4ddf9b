import { parseHash } from '@iroha-ts/crypto';
import {
  callContract,
  type ContractAddress,
  jsonOf,
  type Mandate,
  type Transaction,
  type UpdateReceipt,
} from '@iroha-ts/model';
import { statusOf } from './apps.js';
import { type BuildOptions, type Client, requireApplied } from './client.js';
import type { WaitOptions } from './delivery.js';
import { ClientError } from './errors.js';

export interface UpdateOptions extends WaitOptions {
  /** Refuses a route that leads to any other. A mandate needs it. */
  readonly contract?: ContractAddress;
  /** What the call may do in the account's name. Default: nothing. */
  readonly mandate?: Mandate;
}

export async function updateApp(
  client: Client,
  { name, path, payload }: { name: string; path: string; payload: unknown },
  options: UpdateOptions & BuildOptions,
): Promise<UpdateReceipt> {
  const { mandate, signal } = options;
  // An app's owner may point the route elsewhere, and a peer may lie about where it leads.
  if (mandate && options.contract === undefined) {
    throw new ClientError('bad_option', 'name the `contract` that the mandate is for');
  }
  const { contract, entrypoint } = await client.apps.terms(name, path, { signal });
  if (options.contract !== undefined && parseHash(options.contract) !== contract) {
    const message = `${path} of ${name} leads to contract ${contract}, not ${options.contract}`;
    throw new ClientError('bad_option', message);
  }
  const call = [callContract(contract, entrypoint, { payload: jsonOf(payload ?? null), mandate })];
  const signWith = (gasLimit: number): Transaction => client.sign(call, { ...options, gasLimit });
  const transaction = signWith(
    options.gasLimit ?? (await client.estimateGas(signWith, { signal })),
  );
  const receipt = await client.apps.send(name, path, transaction, options);
  requireApplied(statusOf(receipt));
  return receipt;
}
