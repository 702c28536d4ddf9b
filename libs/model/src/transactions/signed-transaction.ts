import {
  defineFrame,
  type Infer,
  named,
  option,
  safeU64,
  struct,
  u32,
  unsupported,
  vec,
  wrapper,
} from '@iroha-ts/codec';
import { ChainId } from '../chain/constants.js';
import { AccountId } from '../ids/account-id.js';
import { PublicKeyType, SignatureType } from '../ids/crypto-types.js';
import { MAX_MULTISIG_MEMBERS } from '../ids/multisig-policy.js';
import { Executable, executableOf, type Instruction } from '../instructions/instruction.js';
import { EMPTY_METADATA, type Metadata, MetadataField } from '../values/metadata.js';

/** What the authority signs. */
export const TransactionPayload = named(
  'TransactionPayload',
  struct({
    chain: wrapper(ChainId),
    authority: AccountId,
    creation_time_ms: safeU64,
    executable: Executable,
    time_to_live_ms: option(safeU64),
    nonce: option(u32),
    metadata: MetadataField,
  }),
);
export type TransactionPayload = Infer<typeof TransactionPayload>;

export const MultisigSignature = struct({ signer: PublicKeyType, signature: SignatureType });
export type MultisigSignature = Infer<typeof MultisigSignature>;

export const SignedTransaction = named(
  'SignedTransaction',
  struct({
    signature: wrapper(SignatureType),
    payload: TransactionPayload,
    // No signature covers attachments, so anyone who relays the transaction could change them.
    attachments: option(unsupported('proof attachments')),
    multisig_signatures: option(wrapper(vec(MultisigSignature, { max: MAX_MULTISIG_MEMBERS }))),
  }),
);
export type SignedTransaction = Infer<typeof SignedTransaction>;

export const SignedTransactionFrame = defineFrame(
  'iroha_data_model::transaction::signed::model::SignedTransaction',
  SignedTransaction,
);

export interface PayloadOptions {
  readonly chain: string;
  readonly authority: AccountId;
  readonly instructions: readonly Instruction[] | Executable;
  readonly creationTimeMs: number;
  readonly timeToLiveMs?: number | null;
  /** Tells apart two payloads that are otherwise the same, of which only one could commit. */
  readonly nonce?: number | null;
  readonly metadata?: Metadata;
}

export function buildPayload(options: PayloadOptions): TransactionPayload {
  return {
    chain: options.chain,
    authority: options.authority,
    creation_time_ms: options.creationTimeMs,
    executable: executableOf(options.instructions),
    time_to_live_ms: options.timeToLiveMs ?? null,
    nonce: options.nonce ?? null,
    metadata: options.metadata ?? EMPTY_METADATA,
  };
}

/** The transaction is expired once a committed block's time is later than this. */
export function expiresAtMs(payload: TransactionPayload, maxLifetimeMs: number): number {
  const lifetimeMs = Math.min(payload.time_to_live_ms ?? maxLifetimeMs, maxLifetimeMs);
  return Math.min(payload.creation_time_ms + lifetimeMs, Number.MAX_SAFE_INTEGER);
}
