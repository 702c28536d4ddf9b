// The routes that the DA service answers. Torii passes bodies on unread, since they are large.
import { decodeNorito, stringifyJson, type Type } from '@iroha-ts/codec';
import type { DaAnswer, DaService } from '@iroha-ts/contracts';
import {
  type DaBlob,
  DaCursor,
  DaIngestReply,
  DaIngestRequest,
  DaManifest,
  DaManifestFrame,
  DaOpening,
  getQuery,
  HEIGHT_HEADER,
  MAX_DA_BLOB_BYTES,
} from '@iroha-ts/model';
import type { RpcClient } from '@iroha-ts/platform';
import { chargeOf } from '../history/transaction-routes.js';
import { JSON_TYPE, JSON_UTF8, mediaTypeOf, NORITO, prefers } from '../http/media-types.js';
import type { RateLimit } from '../limits/rate-limit.js';
import { integer, required } from '../routing/parameter.js';
import type { Call, Routes } from '../routing/routes.js';
import { accountInPath, DA, NO_BLOB, ticketInPath } from './records.js';

type DaRpc = RpcClient<typeof DaService>;

/** Room for the largest payload in base64, and for the other fields. */
const MAX_INGEST_BYTES = Math.ceil(MAX_DA_BLOB_BYTES / 3) * 4 + 512 * 1024;
const INGEST_CALL = { timeoutMs: 180_000 };
const READ_CALL = { timeoutMs: 90_000 };
const OCTETS = 'application/octet-stream';

async function bytesOf(answer: Promise<DaAnswer>): Promise<Buffer> {
  const { buffer, byteOffset, length } = (await answer).value;
  return Buffer.from(buffer, byteOffset, length);
}

async function valueOf<Value>(type: Type<Value>, answer: Promise<DaAnswer>): Promise<Value> {
  return decodeNorito(type, await bytesOf(answer), 'compact');
}

export function addDaPlaneRoutes(routes: Routes, da: DaRpc, rate: RateLimit): void {
  addIngestRoutes(routes, da, rate);
  addBlobRoutes(routes, da, rate);
}

function addIngestRoutes(routes: Routes, da: DaRpc, rate: RateLimit): void {
  routes.add(
    {
      ...DA,
      method: 'POST',
      path: '/v1/da/ingest',
      summary: 'Submit a signed blob, and get its receipt',
      description:
        'It answers once the ledger has recorded the blob. Sending the same request again is safe.',
      access: 'open',
      body: {
        mediaTypes: [JSON_TYPE, NORITO],
        description: 'A `DaIngestRequest`, as JSON or as its frame.',
        schema: DaIngestRequest,
      },
      maxBodyBytes: MAX_INGEST_BYTES,
      reply: DaIngestReply,
      status: 202,
      errors: {
        403: 'The submitter has no account, or is over its quota',
        409: 'The sequence is stale or taken, the alias is taken, or the blob is at another sequence',
        413: 'The blob is too large, or expands past its total_size',
        507: "This peer's store is full",
      },
    },
    async (call) => {
      const { body, request, reply } = call;
      chargeOf(rate, call)(body.length);
      const isJson = mediaTypeOf(request.headers['content-type'] ?? '') !== NORITO;
      const taken = await valueOf(DaIngestReply, da.ingest({ body, isJson }, INGEST_CALL));
      if (taken.location) void reply.header(HEIGHT_HEADER, taken.location.block_height);
      return taken;
    },
  );

  routes.add(
    {
      ...DA,
      method: 'GET',
      path: '/v1/da/cursors/{lane_id}/{epoch}/{account}',
      summary: "Get an account's last sequence in a lane and epoch, and a free one after it",
      access: 'signed',
      parameters: {
        lane_id: required(integer("The lane's number.", 0, 0xffff_ffff)),
        epoch: required(integer('The epoch.')),
        account: accountInPath,
      },
      reply: DaCursor,
      errors: { 404: 'There is no such account' },
    },
    async ({ parameters: { lane_id: laneId, epoch, account }, ask }) => {
      const { id } = await ask(getQuery('accounts', account));
      return valueOf(DaCursor, da.getCursor({ laneId, epoch, account: id }, READ_CALL));
    },
  );
}

function addBlobRoutes(routes: Routes, da: DaRpc, rate: RateLimit): void {
  const read = {
    ...DA,
    method: 'GET',
    access: 'signed',
    parameters: { ticket: ticketInPath },
    errors: { ...NO_BLOB, 502: 'The peer that took it in recorded shards that do not fit it' },
  } as const;
  /** The executor decides whether the caller may see the blob. */
  const visible = (call: Call<{ ticket: string }>): Promise<DaBlob> =>
    call.ask(getQuery('da_blobs', call.parameters.ticket));

  routes.add(
    {
      ...read,
      path: '/v1/da/manifests/{ticket}',
      summary: "Get a blob's manifest",
      reply: {
        mediaTypes: [JSON_TYPE, NORITO],
        description: 'The manifest. BLAKE3 of its Norito form is the manifest hash.',
        schema: DaManifest,
      },
    },
    async (call) => {
      const { storage_ticket: ticket } = await visible(call);
      const frame = await bytesOf(da.getManifest({ ticket }, READ_CALL));
      chargeOf(rate, call)(frame.length);
      const isNorito = prefers(call.request.headers.accept, NORITO, JSON_TYPE);
      void call.reply.type(isNorito ? NORITO : JSON_UTF8);
      return isNorito ? frame : stringifyJson(DaManifest, DaManifestFrame.decode(frame), call.json);
    },
  );

  routes.add(
    {
      ...read,
      path: '/v1/da/blobs/{ticket}',
      summary: "Get a blob's payload, rebuilt from parity if shards are lost",
      reply: { mediaTypes: [OCTETS], description: 'The payload, checked against its hash.' },
    },
    async (call) => {
      const { storage_ticket: ticket, total_size } = await visible(call);
      chargeOf(rate, call)(total_size);
      const payload = await bytesOf(da.getPayload({ ticket }, READ_CALL));
      void call.reply.type(OCTETS).header('x-content-type-options', 'nosniff');
      return payload;
    },
  );

  routes.add(
    {
      ...read,
      path: '/v1/da/openings/{ticket}',
      summary: "Prove the bytes at an offset of a blob, by its lane's scheme",
      parameters: {
        ...read.parameters,
        offset: integer('Of any byte in the payload. Default: 0.'),
      },
      reply: DaOpening,
    },
    async (call) => {
      const { storage_ticket: ticket, total_size } = await visible(call);
      chargeOf(rate, call)(total_size);
      const { offset = 0 } = call.parameters;
      return valueOf(DaOpening, da.open({ ticket, offset }, READ_CALL));
    },
  );
}
