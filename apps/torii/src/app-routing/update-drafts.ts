// Lets a page with no library send an update: Torii writes the transaction, and the page signs it.
import { randomInt } from 'node:crypto';
import { encodeNorito } from '@iroha-ts/codec';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { accountKey, tables } from '@iroha-ts/ledger';
import {
  accountIdOf,
  buildPayload,
  callContract,
  type DraftRequest,
  envelopeOf,
  gasWithMargin,
  registerAccount,
  RehearsalFrame,
  type SignedTransaction,
  signingMessage,
  type TransactionEnvelope,
  TransactionPayload,
  type UpdateDraft,
  unestimatedGas,
  withGasLimit,
} from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import type { LiveEntries, LiveStateRpc } from '../chain/live-entries.js';
import type { ReadLimit } from '../limits/read-limit.js';
import { CALL } from '../neighbours.js';
import { asRefusal } from '../submission/dry-run-route.js';
import type { HandlerCall } from './handler-call.js';
import { refusalOfMessage } from './update-check.js';

export interface DraftModules {
  readonly live: LiveStateRpc;
  readonly entries: LiveEntries;
  readonly limit: ReadLimit;
}

const TIME_TO_LIVE_MS = 100_000;
/** A dry run does not check it. */
const NO_SIGNATURE = new Uint8Array(64).fill(1);

export function envelopeWith(
  payload: TransactionPayload,
  signature: SignedTransaction['signature'],
): TransactionEnvelope {
  return envelopeOf({ signature, payload, attachments: null, multisig_signatures: null });
}

export async function draftUpdate(
  modules: DraftModules,
  call: HandlerCall,
  { public_key, payload, gas_limit }: DraftRequest,
): Promise<UpdateDraft> {
  const { constants, parameters } = call.context;
  const refusal = refusalOfMessage(call, payload);
  if (refusal) throw refusal;
  const account = accountIdOf(public_key);
  const isNewcomer =
    constants.access === 'Public' &&
    !(await modules.limit.run(() => modules.entries.get(tables.accounts, accountKey(account))));
  const update = callContract(call.contract, call.handler.entrypoint, { payload });
  const withGas = (gas: number): TransactionPayload =>
    buildPayload({
      chain: constants.chain,
      authority: account,
      instructions: isNewcomer ? [registerAccount(account), update] : [update],
      creationTimeMs: Date.now(),
      timeToLiveMs: Math.min(TIME_TO_LIVE_MS, constants.max_transaction_lifetime_ms),
      nonce: randomInt(1, 2 ** 32),
      metadata: withGasLimit(gas),
    });
  const { fuel } = parameters.smart_contract;
  let transaction = withGas(gas_limit ?? unestimatedGas(fuel));
  // A dry run would tell anyone what any account of a private chain can do.
  if (gas_limit === null && call.seesLedger) {
    transaction = withGas(gasWithMargin(await gasUsedBy(modules, transaction), fuel));
  }
  return {
    account,
    transaction,
    draft: encodeNorito(TransactionPayload, transaction),
    signing_message: signingMessage(transaction, nativeCrypto),
  };
}

async function gasUsedBy(
  { live, limit }: DraftModules,
  payload: TransactionPayload,
): Promise<number> {
  const envelope = envelopeWith(payload, NO_SIGNATURE);
  const { rehearsal } = await limit.run(() => live.dryRun({ envelope }, CALL).catch(asRefusal));
  const { rejection, gas_used } = RehearsalFrame.decode(rehearsal);
  if (rejection) throw new HttpError(422, rejection.code, rejection.message);
  return gas_used;
}
