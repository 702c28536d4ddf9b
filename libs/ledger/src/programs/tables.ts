import { bytes } from '@iroha-ts/codec';
import { Contract, ExecutorProgram } from '@iroha-ts/model';
import { accountKey } from '../state/keys.js';
import { defineTable, fixed } from '../state/table.js';

/** Owns the executor program's state and code, as an address owns a contract's state. */
export const EXECUTOR = 'executor';

export function programStateKey(owner: string, key: string): string {
  return `${owner}/${key}`;
}

export const programTables = {
  /** By address. The index keeps a contract's account from being unregistered. */
  contracts: defineTable(90, 'contracts', Contract).indexed({
    account: fixed((_, { account }) => [accountKey(account)]),
  }),
  /** By code hash for contracts, and under `EXECUTOR` for the executor program. */
  code: defineTable(91, 'program code', bytes),
  /** By `programStateKey`. */
  programState: defineTable(92, 'program state', bytes),
  /** Under `EXECUTOR`, while a program is installed. */
  executor: defineTable(93, 'executor', ExecutorProgram),
} as const;
