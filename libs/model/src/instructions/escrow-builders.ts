import type { Hash } from '@iroha-ts/crypto';
import type { AssetDefinitionId } from '../ids/asset-definition-id.js';
import type { EscrowId } from '../records/escrow.js';
import type { Numeric } from '../values/numeric.js';
import type { Instruction } from './instruction.js';

/** The seller puts `amount` in custody. */
export function openEscrow(
  escrow_id: EscrowId,
  asset_definition: AssetDefinitionId,
  amount: Numeric,
  evidence_hashes: readonly Hash[] = [],
): Instruction {
  const value = { escrow_id, asset_definition, amount, evidence_hashes };
  return { kind: 'OpenAssetEscrow', value };
}

export function acceptEscrow(escrow_id: EscrowId): Instruction {
  return { kind: 'AcceptAssetEscrow', value: { escrow_id } };
}

export function markEscrowPaymentSent(escrow_id: EscrowId): Instruction {
  return { kind: 'MarkEscrowPaymentSent', value: { escrow_id } };
}

export function releaseEscrow(escrow_id: EscrowId): Instruction {
  return { kind: 'ReleaseAssetEscrow', value: { escrow_id } };
}

export function cancelEscrow(escrow_id: EscrowId): Instruction {
  return { kind: 'CancelAssetEscrow', value: { escrow_id } };
}

export function disputeEscrow(
  escrow_id: EscrowId,
  evidence_hashes: readonly Hash[] = [],
): Instruction {
  return { kind: 'OpenEscrowDispute', value: { escrow_id, evidence_hashes } };
}

/** The two shares add up to the escrow's amount. */
export function resolveEscrowDispute(
  escrow_id: EscrowId,
  shares: { readonly buyer: Numeric; readonly seller: Numeric },
  evidence_hashes: readonly Hash[] = [],
): Instruction {
  const { buyer: buyer_amount, seller: seller_amount } = shares;
  const value = { escrow_id, buyer_amount, seller_amount, evidence_hashes };
  return { kind: 'ResolveEscrowDispute', value };
}
