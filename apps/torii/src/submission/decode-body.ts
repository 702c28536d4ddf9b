import { CodecError, decodeText, type JsonContext, parseJsonValue } from '@iroha-ts/codec';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  decodeTransaction,
  envelopeFromJson,
  envelopeFromNoritoBody,
  MAX_TRANSACTION_BYTES,
  type Transaction,
} from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import { tooLarge } from './refusals.js';

/** Decodes a request body: as JSON if a context is given, and otherwise as Norito. */
export function decodeBody(body: Uint8Array, json: JsonContext | undefined): Transaction {
  try {
    const envelope = json
      ? envelopeFromJson(parseJsonValue(decodeText(body)), json)
      : envelopeFromNoritoBody(body);
    if (envelope.length > MAX_TRANSACTION_BYTES) {
      throw tooLarge(`a transaction has at most ${MAX_TRANSACTION_BYTES} bytes`);
    }
    return decodeTransaction(envelope, nativeCrypto);
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    const code = error.code === 'unsupported' ? 'unsupported' : 'malformed_transaction';
    throw new HttpError(400, code, error.message, error.path === '' ? {} : { path: error.path });
  }
}
