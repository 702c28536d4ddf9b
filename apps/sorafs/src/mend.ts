import type { PublicKey } from '@iroha-ts/crypto';
import { type Chunk, PorBuilder } from '@iroha-ts/sorafs';
import { type ArchiveRecord, chunkKey, type Holdings } from './holdings.js';
import type { SorafsMetrics } from './metrics.js';
import type { LivePins, Registry } from './registry.js';
import type { Room } from './room.js';
import type { Sources } from './sources.js';

const CHUNKS_AT_ONCE = 8;

export interface MendParts {
  readonly holdings: Holdings;
  readonly room: Room;
  readonly registry: Registry;
  readonly sources: Sources;
  readonly metrics: SorafsMetrics;
  readonly signal: AbortSignal;
}

/**
 * Makes this provider's copy whole: it reads every chunk, and fetches those that are missing or
 * bad. That is replication and repair alike. The caller has the archive's turn.
 */
export async function mend(parts: MendParts, pins: LivePins): Promise<ArchiveRecord> {
  const { holdings, room, metrics } = parts;
  const [{ digest, car_size }] = pins;
  if (holdings.has(digest)) return fill(parts, pins);
  return room.reserving(car_size, async () => {
    await holdings.begin(digest);
    try {
      const record = await fill(parts, pins);
      metrics.archive('replicated');
      return record;
    } finally {
      await holdings.tidy(digest);
    }
  });
}

async function fill(parts: MendParts, pins: LivePins): Promise<ArchiveRecord> {
  const { holdings, registry, sources, metrics, signal } = parts;
  const [pin] = pins;
  const { digest } = pin;
  const isHeld = holdings.has(digest);
  const stored = await holdings.readRecord(digest);
  const peers: readonly PublicKey[] = await sources.peersFor(pins);
  const known = stored ?? (await holdings.record(digest));
  const plan = known?.plan ?? (await sources.plan(pin, peers));
  let fetched = 0;

  const obtain = async (chunk: Chunk): Promise<Uint8Array> => {
    const local = await holdings.chunk(digest, chunk.digest);
    if (local) return local;
    const bytes = await sources.chunk(digest, chunk, peers);
    await holdings.blobs.put(chunkKey(digest, chunk.digest), bytes);
    fetched++;
    return bytes;
  };

  const tree = new PorBuilder();
  for (let at = 0; at < plan.chunks.length; at += CHUNKS_AT_ONCE) {
    signal.throwIfAborted();
    const batch = plan.chunks.slice(at, at + CHUNKS_AT_ONCE);
    const results = await Promise.allSettled(batch.map(obtain));
    results.forEach((result, index) => {
      if (result.status === 'rejected') throw result.reason;
      if (!known) tree.add(result.value, batch[index]?.digest);
    });
  }
  const record = known ?? { plan, por: tree.finish(), height: await registry.height() };
  if (!stored) await holdings.commit(digest, pin.car_size, record);
  if (isHeld && (fetched > 0 || !stored)) metrics.archive('repaired');
  return record;
}
