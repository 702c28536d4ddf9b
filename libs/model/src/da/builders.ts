import type { AccountId } from '../ids/account-id.js';
import type { Instruction } from '../instructions/instruction.js';
import type { DaPolicy } from './policy.js';
import { daInstruction, type RecordDaCommitment } from './records.js';

/** Only a peer's DA service may send it. An account submits a blob to Torii instead. */
export function recordDaCommitment(value: RecordDaCommitment): Instruction {
  return daInstruction({ kind: 'RecordCommitment', value });
}

export function retireDaBlob(storage_ticket: string): Instruction {
  return daInstruction({ kind: 'RetireBlob', value: { storage_ticket } });
}

export function setDaPolicy(value: DaPolicy): Instruction {
  return daInstruction({ kind: 'SetPolicy', value });
}

/** Null gives the account the default quota again. */
export function setDaQuota(account: AccountId, quota_bytes: number | null): Instruction {
  return daInstruction({ kind: 'SetQuota', value: { account, quota_bytes } });
}
