// Their payloads name accounts by address, so each depends on the network.
import type { JsonContext } from '@iroha-ts/codec';
import type { Hash } from '@iroha-ts/crypto';
import type { AccountId } from '../ids/account-id.js';
import type { MultisigSpec } from '../records/multisig.js';
import type { Instruction } from './instruction.js';
import { multisigInstruction } from './multisig.js';

export function registerMultisig(
  account: AccountId,
  spec: MultisigSpec,
  context: JsonContext,
): Instruction {
  return multisigInstruction({ kind: 'Register', value: { account, spec } }, context);
}

/** Without a lifetime, the proposal stays open for as long as the account allows. */
export function proposeMultisig(
  account: AccountId,
  instructions: readonly Instruction[],
  context: JsonContext,
  transaction_ttl_ms: number | null = null,
): Instruction {
  const value = { account, instructions, transaction_ttl_ms };
  return multisigInstruction({ kind: 'Propose', value }, context);
}

/** `instructionsHash` gives the hash. */
export function approveMultisig(
  account: AccountId,
  instructions_hash: Hash,
  context: JsonContext,
): Instruction {
  return multisigInstruction({ kind: 'Approve', value: { account, instructions_hash } }, context);
}
