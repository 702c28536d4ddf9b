import {
  type AccountId,
  JSON_NULL,
  MAX_VIEW_GAS,
  NO_MANDATE,
  type ViewCall,
  type ViewOutcome,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import type { World } from '../state/world.js';
import { CallGas } from './call-gas.js';
import { invoke, requireContract } from './contracts.js';

/**
 * Calls a contract without letting it write. `reader` is the account that signed the request on a
 * private chain: it is the caller, and may name another only if it has CanReadLedger.
 */
export function view(world: World, call: ViewCall, reader?: AccountId): ViewOutcome {
  const gas = new CallGas(Math.min(MAX_VIEW_GAS, world.parameters.get().smart_contract.fuel), 0);
  const stateReads = new Set<string>();
  world.beginCall(() => call.contract, gas);
  world.call.stateReads = stateReads;
  const outcome = (rest: Pick<ViewOutcome, 'result' | 'rejection'>): ViewOutcome => ({
    ...rest,
    height: world.height - 1,
    gas_used: gas.used,
    reads: seesAll(world, reader) ? [...stateReads] : [],
  });
  try {
    const caller = call.caller ?? reader ?? requireContract(world, call.contract).account;
    if (caller !== reader && !seesAll(world, reader)) {
      const message = 'this chain is private: only an account with CanReadLedger calls as another';
      throw new RejectionError('not_permitted', message);
    }
    const result = invoke(world, { ...call, caller, mandate: NO_MANDATE });
    return outcome({ result, rejection: null });
  } catch (error) {
    if (!(error instanceof RejectionError)) throw error;
    const rejection = { code: error.code, instruction: null, message: error.message };
    return outcome({ result: JSON_NULL, rejection });
  }
}

function seesAll(world: World, reader: AccountId | undefined): boolean {
  return reader === undefined || world.grants.holds(reader, { kind: 'CanReadLedger' });
}
