// What the routes of an app's deterministic handlers take and give.
import {
  bytes,
  type Infer,
  named,
  option,
  safeU64,
  string,
  struct,
  unitEnum,
} from '@iroha-ts/codec';
import { Rejection } from '../chain/report.js';
import { AccountId } from '../ids/account-id.js';
import { HashType, PublicKeyType, SignatureType } from '../ids/crypto-types.js';
import { ContractAddress, EntrypointName } from '../programs/contract.js';
import { TransactionProof } from '../proofs/proofs.js';
import { ReadProof } from '../proofs/reads.js';
import { TransactionPayload } from '../transactions/signed-transaction.js';
import { Json } from '../values/json.js';

const target = { contract: ContractAddress, entrypoint: EntrypointName };

export const AppRead = named(
  'AppRead',
  struct({
    ...target,
    /** Of the state that it read. */
    height: safeU64,
    result: Json,
    rejection: option(Rejection),
    gas_used: safeU64,
    /** Null if the handler certifies nothing, or the reader may not see the state. */
    proof: option(ReadProof),
  }),
);
export type AppRead = Infer<typeof AppRead>;

/** What an update of this route has to call. */
export const UpdateTerms = named(
  'UpdateTerms',
  struct({ chain: string, ...target, max_message_bytes: safeU64 }),
);
export type UpdateTerms = Infer<typeof UpdateTerms>;

export const DraftRequest = named(
  'DraftRequest',
  struct({ public_key: PublicKeyType, payload: option(Json), gas_limit: option(safeU64) }),
);
export type DraftRequest = Infer<typeof DraftRequest>;

/** A transaction that lacks only its signature, for a page with no library. */
export const UpdateDraft = named(
  'UpdateDraft',
  struct({
    account: AccountId,
    /** To show. JSON's numbers may not survive a page, so `draft` is what it sends back. */
    transaction: TransactionPayload,
    /** The Norito bytes of `transaction`. */
    draft: bytes,
    signing_message: bytes,
  }),
);
export type UpdateDraft = Infer<typeof UpdateDraft>;

export const SignedDraft = named('SignedDraft', struct({ draft: bytes, signature: SignatureType }));

export const UpdateReceipt = named(
  'UpdateReceipt',
  struct({
    /** As it was committed, if it was. */
    hash: HashType,
    status: unitEnum(['Queued', 'Applied', 'Rejected', 'Expired']),
    ...target,
    caller: AccountId,
    height: option(safeU64),
    result: option(Json),
    rejection: option(Rejection),
    gas_used: option(safeU64),
    /** Of the status and the gas. No certificate covers the result. */
    proof: option(TransactionProof),
  }),
);
export type UpdateReceipt = Infer<typeof UpdateReceipt>;
