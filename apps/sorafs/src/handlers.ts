import {
  type SorafsPiece,
  SorafsPeerService,
  SorafsService,
  type SorafsUploadPiece,
} from '@iroha-ts/contracts';
import { implement, type Implementation, sleep } from '@iroha-ts/platform';
import { carBytes, type Plan, PlanFrame } from '@iroha-ts/sorafs';
import { chunkIn, type Content, locate, readPiece } from './content.js';
import type { Keeper } from './keeper.js';
import type { MendParts } from './mend.js';
import type { Prover } from './prover.js';
import { refusal } from './refusals.js';
import { Slots } from './slots.js';
import { PLAN_PART_BYTES } from './sources.js';
import type { Lease } from './token-meter.js';
import type { Tokens } from './tokens.js';
import type { Uploads } from './upload.js';

export interface HandlerParts extends MendParts {
  readonly content: Content;
  readonly uploads: Uploads;
  readonly tokens: Tokens;
  readonly keeper: Keeper;
  readonly prover: Prover;
}

/** Each holds up to 1.5 MiB. */
const MAX_READS = 128;
/** Each may have a gRPC window of bytes under way. */
const MAX_CAR_STREAMS = 8;

const planFrames = new WeakMap<Plan, Uint8Array>();

function frameOf(plan: Plan): Uint8Array {
  const frame = planFrames.get(plan) ?? PlanFrame.encode(plan);
  planFrames.set(plan, frame);
  return frame;
}

async function paced(lease: Lease, data: Uint8Array, signal: AbortSignal): Promise<SorafsPiece> {
  for (let waitMs; !signal.aborted && (waitMs = lease.spend(data.length)) > 0;) {
    await sleep(waitMs, signal);
  }
  return { data };
}

async function* bytesOf(
  first: SorafsUploadPiece,
  rest: AsyncIterator<SorafsUploadPiece>,
): AsyncGenerator<Uint8Array> {
  yield first.data;
  for (let next = await rest.next(); !next.done; next = await rest.next()) yield next.value.data;
}

export function internalHandlers(parts: HandlerParts): Implementation {
  const { content, uploads, tokens, keeper, prover, registry, holdings, room, metrics } = parts;
  const reads = new Slots(MAX_READS, 'reads');
  const streams = new Slots(MAX_CAR_STREAMS, 'downloads of whole archives');
  // Apart, so that strangers who dawdle cannot keep the peer's own resolver from its directory.
  const ownStreams = new Slots(MAX_CAR_STREAMS, "downloads by this peer's services");
  return implement(SorafsService, {
    async upload(pieces) {
      const rest = pieces[Symbol.asyncIterator]();
      const first = await rest.next();
      if (first.done) throw refusal('invalid_archive', 'the upload names no manifest');
      const { digest } = first.value;
      try {
        const { root, carSize, plan } = await uploads.accept(digest, bytesOf(first.value, rest));
        metrics.upload('stored');
        keeper.uploaded(digest);
        return { rootCid: root, carSize, chunks: plan.chunks.length, files: plan.files.length };
      } catch (error) {
        metrics.upload('refused');
        throw error;
      }
    },
    locate: ({ digest, cid, path }) =>
      reads.run(async () => locate(await content.open(cid === '' ? { digest } : { cid }), path)),
    readPayload: ({ digest, start, end }) =>
      reads.run(async () => ({
        data: await readPiece(await content.open({ digest }), start, end),
      })),
    readPlan: ({ digest }) =>
      reads.run(async () => ({ data: frameOf((await content.open({ digest })).plan) })),
    async readChunk({ digest, chunkDigest, token }, { signal }) {
      const lease = await tokens.admit(token, digest);
      try {
        const data = await reads.run(async () => {
          const { plan, read } = await content.open({ digest });
          const chunk = chunkIn(plan, chunkDigest);
          if (chunk) return read(chunk);
          throw refusal('chunk_not_found', `manifest ${digest} has no chunk ${chunkDigest}`);
        });
        return await paced(lease, data, signal);
      } finally {
        lease.end();
      }
    },
    async *readCar({ digest, token }, { signal }) {
      const lease = await tokens.admit(token, digest);
      let free;
      try {
        free = (token === '' ? ownStreams : streams).take();
        const { plan, read } = await content.open({ digest });
        for await (const data of carBytes(plan, read)) yield await paced(lease, data, signal);
      } finally {
        free?.();
        lease.end();
      }
    },
    issueToken: (request) => tokens.issue(request),
    readState: async () => ({
      providerId: (await registry.self()).id,
      acceptsUploads: room.capacityBytes > 0 && (await registry.isRegistered()),
      bytesCapacity: room.capacityBytes,
      bytesUsed: holdings.usedBytes,
      manifests: holdings.count,
      pinQueueDepth: keeper.jobs.depth,
      fetchInflight: reads.taken + streams.taken + ownStreams.taken,
      porInflight: prover.jobs.depth,
    }),
  });
}

/** A name is looked up in memory before it comes near a key of the store. */
export function peerHandlers({ holdings, content }: HandlerParts): Implementation {
  const reads = new Slots(MAX_READS, 'reads for other providers');
  const requirePlan = async (digest: string): Promise<Plan> => {
    const record = await holdings.record(digest);
    if (record) return record.plan;
    throw refusal('content_not_uploaded', 'this provider does not hold that manifest');
  };
  return implement(SorafsPeerService, {
    ping: () => ({}),
    readPlanPart: ({ digest, part }) =>
      reads.run(async () => {
        const start = part * PLAN_PART_BYTES;
        const frame = frameOf(await requirePlan(digest));
        return { data: frame.subarray(start, start + PLAN_PART_BYTES) };
      }),
    readChunk: ({ digest, chunkDigest }) =>
      reads.run(async () => {
        const chunk = chunkIn(await requirePlan(digest), chunkDigest);
        const data = chunk && (await content.localChunk(digest, chunk));
        if (data) return { data };
        throw refusal('chunk_not_found', 'this provider has no good copy of that chunk');
      }),
  });
}
