import { encodeNorito, type Type } from '@iroha-ts/codec';
import type { DaAnswer, DaPeerService, DaService } from '@iroha-ts/contracts';
import { type AccountId, DaCursor, DaIngestReply, DaOpening } from '@iroha-ts/model';
import type { Handlers } from '@iroha-ts/platform';
import type { OpenBlob } from './blob-reader.js';
import type { Ingest } from './ingest.js';
import type { Keeper, KeeperModules } from './keeper.js';
import { MemoryBudget } from './memory-budget.js';
import { blobNotFound, refusal } from './refusals.js';

const READ_BUDGET_BYTES = 256 * 1024 * 1024;
/** A KZG opening costs as much time as reading this much. */
const LEAST_OPENING_BYTES = 32 * 1024 * 1024;
const MAX_TENDS_BYTES = 256 * 1024 * 1024;

function answer<Value>(type: Type<Value>, value: Value): DaAnswer {
  return { value: encodeNorito(type, value, 'compact') };
}

function bytesOfShards({ manifest }: OpenBlob): number {
  return manifest.chunks.length * manifest.chunk_size;
}

export function toriiHandlers(
  ingest: Ingest,
  { records, reader, heavy }: KeeperModules,
): Handlers<typeof DaService> {
  const budget = new MemoryBudget(READ_BUDGET_BYTES);
  const open = async (ticket: string): Promise<OpenBlob> =>
    reader.open(await records.require(ticket));
  return {
    ingest: async ({ body, isJson }) => answer(DaIngestReply, await ingest.take(body, isJson)),
    getManifest: async ({ ticket }) => ({ value: (await open(ticket)).descriptor.manifest }),
    async getPayload({ ticket }) {
      const blob = await open(ticket);
      return { value: await budget.hold(bytesOfShards(blob), () => reader.payload(blob)) };
    },
    async open({ ticket, offset }) {
      const blob = await open(ticket);
      const { record, descriptor } = blob;
      if (offset >= record.total_size) {
        const message = `offset ${offset} is not within the blob's ${record.total_size} bytes`;
        throw refusal('invalid_offset', message);
      }
      const opening = await budget.hold(
        Math.max(bytesOfShards(blob), LEAST_OPENING_BYTES),
        async () =>
          heavy.run('openBlob', record, await reader.payload(blob), descriptor.kzgSegments, offset),
      );
      return answer(DaOpening, opening);
    },
    getCursor: async ({ laneId, epoch, account }) =>
      answer(DaCursor, await records.cursor({ lane_id: laneId, epoch }, account as AccountId)),
  };
}

export function peerHandlers(
  keeper: Keeper,
  { records, reader }: KeeperModules,
): Handlers<typeof DaPeerService> {
  const budget = new MemoryBudget(MAX_TENDS_BYTES);
  const open = async (ticket: string): Promise<OpenBlob> => {
    const blob = await reader.openLocal(await records.require(ticket));
    if (blob) return blob;
    throw blobNotFound(ticket);
  };
  return {
    ping: () => ({}),
    getDescriptor: async ({ ticket }) => (await open(ticket)).descriptor,
    async *getShards({ ticket, indices }) {
      const blob = await open(ticket);
      for (const index of new Set(indices)) {
        const content =
          index < blob.manifest.chunks.length && (await reader.localShard(blob, index));
        if (content) yield { index, content };
        else reader.suspects.add(blob.record.manifest_hash);
      }
    },
    getKept: async ({ ticket }) => ({
      ticket,
      indices: await keeper.kept(await records.require(ticket)),
    }),
    async tend({ ticket }, { signal }) {
      // This peer may be a block behind the caller.
      const record = await budget.hold(0, () => records.awaited(ticket, () => true, signal));
      await budget.hold(record.total_size, () => keeper.tend(record));
      return { ticket, indices: await keeper.kept(record) };
    },
  };
}
