import { CodecError, decodeScale, encodeScale } from '@iroha-ts/codec';
import * as v2 from '../wire/index.js';
import { queryFailed } from './query-failure.js';

/** Well above any query that `planQuery` accepts, so that those fail there, by name. */
const MAX_QUERY_ELEMENTS = 4096;

/** Throws only CodecErrors, and checks no signature. */
export function decodeSignedQuery(bytes: Uint8Array): v2.SignedQuery {
  return decodeScale(v2.SignedQuery, bytes, { maxElements: MAX_QUERY_ELEMENTS });
}

/** A quantity past 96 bits fails here, with `Conversion`, and so only if it was selected. */
export function encodeQueryResponse(response: v2.QueryResponse): Uint8Array {
  try {
    return encodeScale(v2.QueryResponse, response);
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    const message = `the result has no Iroha 2 form: ${error.message}`;
    throw queryFailed({ kind: 'Conversion', value: message }, message);
  }
}
