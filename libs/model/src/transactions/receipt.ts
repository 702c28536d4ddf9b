import {
  concatBytes,
  defineFrame,
  encodeNorito,
  encodeUtf8,
  type Infer,
  named,
  safeU64,
  struct,
} from '@iroha-ts/codec';
import type { CryptoSuite, Signer } from '@iroha-ts/crypto';
import { HashType, PublicKeyType, SignatureType } from '../ids/crypto-types.js';

export const ReceiptPayload = struct({
  tx_hash: HashType,
  submitted_at_ms: safeU64,
  submitted_at_height: safeU64,
  signer: PublicKeyType,
});
export type ReceiptPayload = Infer<typeof ReceiptPayload>;

/** A peer's signed word that it accepted a transaction. */
export const SubmissionReceipt = named(
  'SubmissionReceipt',
  struct({ payload: ReceiptPayload, signature: SignatureType }),
);
export type SubmissionReceipt = Infer<typeof SubmissionReceipt>;

export const SubmissionReceiptFrame = defineFrame(
  'iroha_data_model::transaction::receipt::TransactionSubmissionReceipt',
  SubmissionReceipt,
);

const RECEIPT_TAG = encodeUtf8('iroha.tx.submission.receipt@v1');

function receiptMessage(payload: ReceiptPayload): Uint8Array {
  return concatBytes(RECEIPT_TAG, encodeNorito(ReceiptPayload, payload));
}

export function signReceipt(
  fields: Omit<ReceiptPayload, 'signer'>,
  signer: Signer,
): SubmissionReceipt {
  const payload = { ...fields, signer: signer.publicKey };
  return { payload, signature: signer.sign(receiptMessage(payload)) };
}

/** Whether the key that the receipt names signed it. Trusting that key is the caller's business. */
export function verifyReceipt(
  { payload, signature }: SubmissionReceipt,
  crypto: CryptoSuite,
): boolean {
  return crypto.verify(payload.signer, receiptMessage(payload), signature);
}
