import { type Infer, named, option, safeU64, string, struct, vec } from '@iroha-ts/codec';
import { Rejection } from '../chain/report.js';
import { AccountId } from '../ids/account-id.js';
import { Json } from '../values/json.js';
import { ownFrame } from '../versioned.js';
import { ContractAddress, EntrypointName } from './contract.js';

export const MAX_VIEW_BYTES = 64 * 1024;
/** Or `smart_contract.fuel`, if that is less. It bounds a dry run too. */
export const MAX_VIEW_GAS = 2_000_000;

const call = {
  entrypoint: EntrypointName,
  payload: option(Json),
  /** What `authority()` gives: the contract's own account unless one is named. */
  caller: option(AccountId),
};

export const ViewRequest = named('ViewRequest', struct(call));
export type ViewRequest = Infer<typeof ViewRequest>;

/** A call that may change nothing, outside any transaction. */
export const ViewCall = struct({ contract: ContractAddress, ...call });
export type ViewCall = Infer<typeof ViewCall>;
export const ViewCallFrame = ownFrame('ViewCall', ViewCall);

export const viewOutcomeFields = {
  /** Of the state that it read. */
  height: safeU64,
  result: Json,
  rejection: option(Rejection),
  gas_used: safeU64,
  /** The entries of contract state that it read, each as `<address>/<key>`. */
  reads: vec(string),
};

export const ViewOutcome = named('ViewOutcome', struct(viewOutcomeFields));
export type ViewOutcome = Infer<typeof ViewOutcome>;
export const ViewOutcomeFrame = ownFrame('ViewOutcome', ViewOutcome);
