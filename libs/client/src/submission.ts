// The forms in which transactions travel to Torii.
import { decodeNorito, type JsonContext, printJson } from '@iroha-ts/codec';
import {
  BatchReply,
  BatchReplyFrame,
  envelopeOf,
  envelopeToJson,
  envelopeToNoritoBody,
  nativeBytes,
  SignedTransaction,
  TransactionBatchFrame,
  type TransactionEnvelope,
} from '@iroha-ts/model';
import type { ReadOptions, ToriiRequest, Transport } from './transport.js';

export interface SubmitOptions extends ReadOptions {
  /** The form of the request. The signature is the same in both. Default: `norito`. */
  readonly format?: 'norito' | 'json';
}

const NORITO = 'application/x-norito';
const JSON_TYPE = 'application/json';
const BATCH_PATH = 'v1/pipeline/transactions/batch';

export function bodyOf(
  envelope: TransactionEnvelope,
  { format }: SubmitOptions,
  context: JsonContext,
): ToriiRequest['body'] {
  return format === 'json'
    ? { type: JSON_TYPE, content: printJson(envelopeToJson(envelope, context)) }
    : { type: NORITO, content: envelopeToNoritoBody(envelope) };
}

/** A copy that no peer can submit. Each signature keeps its length, which the fee depends on. */
export function withoutSignatures(envelope: TransactionEnvelope): TransactionEnvelope {
  const signed = decodeNorito(SignedTransaction, nativeBytes(envelope));
  const blank = ({ length }: Uint8Array): Uint8Array => new Uint8Array(length).fill(1);
  const members = signed.multisig_signatures?.map((each) => ({
    ...each,
    signature: blank(each.signature),
  }));
  return envelopeOf({
    ...signed,
    signature: blank(signed.signature),
    multisig_signatures: members ?? null,
  });
}

export async function sendBatch(
  transport: Transport,
  envelopes: readonly TransactionEnvelope[],
  { format, signal }: SubmitOptions,
): Promise<BatchReply> {
  const { context } = transport;
  const request = { signal, unsigned: true, once: true };
  if (format === 'json') {
    const transactions = envelopes.map((envelope) => envelopeToJson(envelope, context));
    const body = { type: JSON_TYPE, content: printJson({ transactions }) };
    const text = await transport.send(BATCH_PATH, { ...request, body });
    return transport.decode(BatchReply, text);
  }
  const body = { type: NORITO, content: TransactionBatchFrame.encode({ transactions: envelopes }) };
  const bytes = await transport.bytes(BATCH_PATH, {
    ...request,
    body,
    headers: { accept: NORITO },
  });
  return transport.parse(() => BatchReplyFrame.decode(bytes));
}
