// All work that grows with a payload. It runs in a thread of its own, so that a peer in one
// process goes on voting meanwhile.
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  DaError,
  openBlob,
  parseDaRequest,
  prepareBlob,
  rebuildPayload,
  rebuildShards,
} from '@iroha-ts/da';
import {
  type DaIngestRequest,
  DaIngestRequestFrame,
  daStatementMessage,
  daStatementOf,
} from '@iroha-ts/model';
import type { RefusalCode } from '../refusals.js';

/** The signature covers the payload's hash, so it is checked before anything is decompressed. */
function readRequest(body: Uint8Array, isJson: boolean, chain: string): DaIngestRequest {
  const request = isJson ? parseDaRequest(body) : DaIngestRequestFrame.decode(body);
  const message = daStatementMessage(chain, daStatementOf(request));
  if (nativeCrypto.verify(request.submitter, message, request.signature)) return request;
  const reason = `the signature is not the submitter's, over this request and the chain ${chain}`;
  throw new DaError('invalid_signature', reason);
}

export const JOBS = { readRequest, prepareBlob, rebuildPayload, rebuildShards, openBlob };
export type Jobs = typeof JOBS;

export interface JobCall {
  readonly id: number;
  readonly name: keyof Jobs;
  readonly parameters: readonly unknown[];
}

export interface JobOutcome {
  readonly id: number;
  readonly result?: unknown;
  /** One with a code is a refusal. */
  readonly failure?: { readonly code?: RefusalCode; readonly message: string };
}
