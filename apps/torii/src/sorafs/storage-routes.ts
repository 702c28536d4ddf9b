import { toHex } from '@iroha-ts/codec';
import type { SorafsPiece } from '@iroha-ts/contracts';
import { parsePublicKey } from '@iroha-ts/crypto';
import {
  CAR_MEDIA_TYPE,
  IssuedStreamToken,
  SorafsId,
  StorageState,
  STREAM_TOKEN_HEADER,
  StreamTokenRequest,
} from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import { decodeStreamToken, Plan, PlanFrame } from '@iroha-ts/sorafs';
import type { FastifyRequest } from 'fastify';
import { required, typed } from '../routing/parameter.js';
import type { Routes } from '../routing/routes.js';
import { OCTET_STREAM } from './content-types.js';
import { READ_CALL, type SorafsRpc } from './gateway.js';
import { digest, NOT_PINNED, tag } from './parameters.js';
import { activePin } from './pin-routes.js';
import { sendPieces } from './send-pieces.js';

/** The token is their guard, on a private chain too. */
const WITH_TOKEN = {
  method: 'GET',
  tag,
  access: 'open',
  description: `It needs a stream token from this peer, in the header \`${STREAM_TOKEN_HEADER}\`.`,
  errors: {
    ...NOT_PINNED,
    403: 'The token is expired, forged or for other content.',
    428: 'There is no token.',
    429: "The token's limits are reached.",
  },
} as const;

const RAW = { 'x-content-type-options': 'nosniff', 'cache-control': 'no-store' };

function tokenOf({ headers }: FastifyRequest): string {
  const token = headers[STREAM_TOKEN_HEADER];
  if (typeof token === 'string' && token !== '') return token;
  const message = `send a token from /v1/sorafs/storage/token in the header ${STREAM_TOKEN_HEADER}`;
  throw new HttpError(428, 'missing_header', message);
}

async function* bytesOf(pieces: AsyncIterable<SorafsPiece>): AsyncGenerator<Uint8Array> {
  for await (const { data } of pieces) yield data;
}

export function addStorageRoutes(routes: Routes, rpc: SorafsRpc): void {
  routes.add(
    {
      method: 'GET',
      path: '/v1/sorafs/storage/state',
      tag,
      summary: "Get the state of this peer's store",
      access: 'member',
      reply: StorageState,
    },
    async () => {
      const state = await rpc.readState({});
      return {
        provider_id: state.providerId,
        accepts_uploads: state.acceptsUploads,
        bytes_capacity: state.bytesCapacity,
        bytes_used: state.bytesUsed,
        manifests: state.manifests,
        pin_queue_depth: state.pinQueueDepth,
        fetch_inflight: state.fetchInflight,
        por_inflight: state.porInflight,
      };
    },
  );
  routes.add(
    {
      method: 'GET',
      path: '/v1/sorafs/storage/plan/{digest}',
      tag,
      summary: "Get a manifest's files and chunks",
      access: 'signed',
      parameters: { digest },
      reply: Plan,
      errors: NOT_PINNED,
    },
    async (call) => {
      const pin = await activePin(call, call.parameters.digest);
      const { data } = await rpc.readPlan({ digest: pin.digest, token: '' }, READ_CALL);
      return PlanFrame.decode(data);
    },
  );
  addTokenRoute(routes, rpc);
  addStreamRoutes(routes, rpc);
}

function addTokenRoute(routes: Routes, rpc: SorafsRpc): void {
  routes.add(
    {
      method: 'POST',
      path: '/v1/sorafs/storage/token',
      tag,
      summary: 'Get a stream token',
      description: "It lets its bearer read one content's chunks or archive from this peer.",
      access: 'signed',
      body: StreamTokenRequest,
      reply: IssuedStreamToken,
      errors: NOT_PINNED,
    },
    async (call) => {
      const { body } = call;
      const pin = await activePin(call, body.manifest_id_hex);
      const issued = await rpc.issueToken({
        digest: pin.digest,
        providerId: body.provider_id_hex ?? undefined,
        ttlSecs: body.ttl_secs ?? undefined,
        maxStreams: body.max_streams ?? undefined,
        rateLimitBytes: body.rate_limit_bytes ?? undefined,
        requestsPerMinute: body.requests_per_minute ?? undefined,
      });
      const token = decodeStreamToken(issued.token);
      return {
        token_base64: issued.token,
        token: { body: token.body, signature_hex: toHex(token.signature) },
        public_key: parsePublicKey(issued.publicKey),
      };
    },
  );
}

function addStreamRoutes(routes: Routes, rpc: SorafsRpc): void {
  routes.add(
    {
      ...WITH_TOKEN,
      path: '/v1/sorafs/storage/chunk/{digest}/{chunk_digest}',
      summary: 'Get a chunk',
      parameters: { digest, chunk_digest: required(typed("The chunk's digest.", SorafsId)) },
      reply: { mediaTypes: [OCTET_STREAM], description: 'Its bytes.' },
    },
    async ({ parameters, request, reply }) => {
      const name = { digest: parameters.digest, chunkDigest: parameters.chunk_digest };
      const { data } = await rpc.readChunk({ ...name, token: tokenOf(request) }, READ_CALL);
      void reply.type(OCTET_STREAM).headers(RAW);
      return Buffer.from(data.buffer, data.byteOffset, data.length);
    },
  );
  routes.add(
    {
      ...WITH_TOKEN,
      path: '/v1/sorafs/storage/car/{digest}',
      summary: 'Get a whole archive',
      reply: { mediaTypes: [CAR_MEDIA_TYPE], description: 'The CAR file that was pinned.' },
      parameters: { digest },
    },
    async ({ parameters, request, reply }) => {
      const name = { digest: parameters.digest, token: tokenOf(request) };
      const hangUp = new AbortController();
      reply.raw.once('close', () => hangUp.abort());
      const pieces = rpc.readCar(name, { ...READ_CALL, signal: hangUp.signal });
      await sendPieces(reply, 200, { ...RAW, 'content-type': CAR_MEDIA_TYPE }, bytesOf(pieces));
      return reply;
    },
  );
}
