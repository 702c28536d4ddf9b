import { enumeration, type Infer, option, safeU64, string } from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { Json } from '../values/json.js';
import { Contract, ContractAddress } from './contract.js';
import { ExecutorProgram } from './executor.js';

export const ContractEvent = enumeration({
  Deployed: Contract,
  /** A call's receipt. It follows the call's own events, and its gas includes nested calls. */
  Called: {
    contract: ContractAddress,
    entrypoint: string,
    caller: AccountId,
    result: Json,
    gas_used: safeU64,
  },
});
export type ContractEvent = Infer<typeof ContractEvent>;

export const ExecutorEvent = enumeration({
  /** `program` is null when the built-in executor is back. */
  Upgraded: { program: option(ExecutorProgram) },
});
export type ExecutorEvent = Infer<typeof ExecutorEvent>;
