import { decodeNorito, decodeText, fromJson, isJsonObject, parseJsonValue } from '@iroha-ts/codec';
import type { Hash } from '@iroha-ts/crypto';
import {
  DraftRequest,
  HEIGHT_HEADER,
  SignedDraft,
  type Transaction,
  TransactionPayload,
  UpdateDraft,
  UpdateReceipt,
  UpdateTerms,
} from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import type { TransactionStatus } from '../chain/transaction-finder.js';
import { withoutMessage } from '../history/own-part.js';
import { chargeOf } from '../history/transaction-routes.js';
import { mediaTypeOf, NORITO } from '../http/media-types.js';
import { integerParameter } from '../http/parameters.js';
import { readWholeBody } from '../http/unparsed-body.js';
import type { BodyBudget } from '../limits/body-budget.js';
import type { RateLimit } from '../limits/rate-limit.js';
import { decodeOffer, type Offer, offerOfBody } from '../submission/decode-body.js';
import type { Gate } from '../submission/gate.js';
import type { CallRecords } from './call-records.js';
import { answer, type HandlerCall, jsonContextOf, noSuchPath, parseBody } from './handler-call.js';
import type { Mailbox, Mailboxes, Posted } from './mailboxes.js';
import { messageLimitOf, refusalOfUpdate } from './update-check.js';
import { type DraftModules, draftUpdate, envelopeWith } from './update-drafts.js';

export interface UpdateModules extends DraftModules {
  readonly gate: Gate;
  readonly mailboxes: Mailboxes;
  readonly records: CallRecords;
  readonly budget: BodyBudget;
  readonly rate: RateLimit;
}

const DEFAULT_WAIT_MS = 20_000;
const MAX_WAIT_MS = 60_000;
/** For a handler with no mailbox. */
const DEFAULT_CAPACITY = 1024;
/** Beside its message, which hex doubles, a transaction has keys, signatures and metadata. */
const ENVELOPE_BYTES = 64 * 1024;
const STATUSES = { Applied: 200, Queued: 202, Expired: 410, Rejected: 422 };

/** Answers an `Update` handler's route: it takes a transaction that calls the entry point. */
export class UpdateHandlers {
  constructor(private readonly modules: UpdateModules) {}

  async serve(call: HandlerCall): Promise<void> {
    const { request, contract, handler, context } = call;
    // No signature would cover it.
    if (call.rest !== '') throw noSuchPath(call);
    const max_message_bytes = messageLimitOf(call);
    if (request.method !== 'POST') {
      const { chain } = context.constants;
      const { entrypoint } = handler;
      answer(call, 200, UpdateTerms, { chain, contract, entrypoint, max_message_bytes });
      return;
    }
    const maxBytes = 2 * max_message_bytes + ENVELOPE_BYTES;
    const body = await readWholeBody(call.reply, maxBytes, this.modules.budget);
    if ('draft' in (request.query as object)) {
      const wanted = parseBody(call, DraftRequest, body);
      answer(call, 200, UpdateDraft, await draftUpdate(this.modules, call, wanted));
      return;
    }
    const receipt = await this.submit(call, decodeOffer(offerOf(call, body), context.constants));
    if (receipt.height !== null) void call.reply.header(HEIGHT_HEADER, receipt.height);
    answer(call, STATUSES[receipt.status], UpdateReceipt, receipt);
  }

  private async submit(call: HandlerCall, update: Transaction): Promise<UpdateReceipt> {
    const { gate, mailboxes } = this.modules;
    const waitMs = integerParameter(call.request, 'wait_ms') ?? DEFAULT_WAIT_MS;
    const refusal = refusalOfUpdate(call, update.payload);
    // The route may have led elsewhere when this was first sent.
    if (refusal) throw await gate.unlessRepeat(update, refusal);
    const posted = await mailboxes.post(mailboxOf(call), update, call.context.constants);
    await settledWithin(posted, Math.min(waitMs, MAX_WAIT_MS));
    return this.receiptOf(call, update, posted.status);
  }

  private async receiptOf(
    call: HandlerCall,
    { hash, payload }: Transaction,
    status: TransactionStatus,
  ): Promise<UpdateReceipt> {
    const open = {
      ...{ hash, contract: call.contract, entrypoint: call.handler.entrypoint },
      ...{ caller: payload.authority, height: null, result: null },
      ...{ rejection: null, gas_used: null, proof: null },
    };
    if (status.kind !== 'Applied' && status.kind !== 'Rejected') {
      return { ...open, status: status.kind === 'Expired' ? 'Expired' : 'Queued' };
    }
    const { kind, height, committedAs, rejection = null } = status;
    const final = { ...open, hash: committedAs, status: kind, height };
    if (!call.seesLedger) return { ...final, rejection: withoutMessage(rejection) };
    const { records, rate } = this.modules;
    const { default_hash } = call.context.constants;
    const record = await records
      .of(committedAs, height, default_hash, chargeOf(rate, call))
      .catch((error: unknown) => {
        throw error instanceof HttpError ? receiptDelayed(committedAs, error) : error;
      });
    return { ...final, ...record, rejection, gas_used: record.proof.outcome.gas_used };
  }
}

/** A status below 500 would say that the update was not taken, and it might be signed anew. */
function receiptDelayed(hash: Hash, { message: cause, headers }: HttpError): HttpError {
  const message = `the update is committed; send the same bytes again for its receipt (${cause})`;
  return new HttpError(503, 'receipt_unavailable', message, { hash }, headers);
}

function mailboxOf({ service, handler: { handler_name, mailbox } }: HandlerCall): Mailbox {
  return {
    name: `${service}/${mailbox?.queue_name ?? handler_name}`,
    capacity: mailbox?.max_pending_messages ?? DEFAULT_CAPACITY,
  };
}

/** Norito if it says so, and otherwise JSON: a signed draft, or a transaction. */
function offerOf(call: HandlerCall, body: Uint8Array): Offer {
  const isJson = mediaTypeOf(call.request.headers['content-type'] ?? '') !== NORITO;
  const plain = offerOfBody(body, isJson);
  const envelope: Offer['envelope'] = (constants) => {
    const json = isJson && parseJsonValue(decodeText(body));
    if (!isJsonObject(json) || !('draft' in json)) return plain.envelope(constants);
    const { draft, signature } = fromJson(SignedDraft, json, jsonContextOf(call));
    return envelopeWith(decodeNorito(TransactionPayload, draft), signature);
  };
  return { bytes: body.length, envelope };
}

async function settledWithin({ settled }: Posted, timeoutMs: number): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([settled, new Promise((resolve) => (timer = setTimeout(resolve, timeoutMs)))]);
  clearTimeout(timer);
}
