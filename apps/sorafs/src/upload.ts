import { CodedError } from '@iroha-ts/codec';
import { freeBytesOf } from '@iroha-ts/model';
import { RpcError, unavailable } from '@iroha-ts/platform';
import { type Archive, type Chunk, decodeManifest, readCar } from '@iroha-ts/sorafs';
import { type ArchiveRecord, chunkKey, type Holdings } from './holdings.js';
import { refusal } from './refusals.js';
import { isShort, isTrueOf, type LivePins, type Registry } from './registry.js';
import type { Room } from './room.js';
import { Slots } from './slots.js';

/** Writes that may be under way while the next chunk is being checked. */
const MAX_WRITES = 8;

export interface UploadParts {
  readonly holdings: Holdings;
  readonly room: Room;
  readonly registry: Registry;
}

type Bytes = AsyncIterable<Uint8Array>;
type ChunkWriter = (bytes: Uint8Array, chunk: Chunk) => Promise<unknown>;

/** Takes in archives. Anyone may send one, since only the pinned bytes are ever kept. */
export class Uploads {
  private readonly wanted = new Slots(6, 'uploads');
  /** Apart, so that repeating what is stored already cannot keep new content out. */
  private readonly repeated = new Slots(2, 'uploads of content that is stored already');

  constructor(private readonly parts: UploadParts) {}

  async accept(digest: string, car: Bytes): Promise<Archive> {
    const { holdings, registry } = this.parts;
    if (!holdings.isOpen) throw unavailable('sorafs', 'it is listing its store');
    const pins = await registry.requireLivePins({ digest });
    const record = await this.heldRecord(digest);
    if (record) return this.repeated.run(() => this.patch(pins, record, car));
    if (!pins.some(isShort))
      return this.repeated.run(() => check(pins, car, () => Promise.resolve()));
    await this.requireProvider(pins);
    return this.wanted.run(() => this.store(pins, car));
  }

  /** A collection that began before the pin was made ends first. A later one sees the pin. */
  private async heldRecord(digest: string): Promise<ArchiveRecord | undefined> {
    const { holdings, room } = this.parts;
    return holdings.has(digest) ? room.locked(digest, () => holdings.record(digest)) : undefined;
  }

  private async requireProvider(pins: LivePins): Promise<void> {
    const { registry, room } = this.parts;
    if (room.capacityBytes === 0 || !(await registry.isRegistered())) {
      throw refusal('not_a_provider', 'this peer stores no content; upload to one that does');
    }
    const [provider, orders] = [await registry.provider(), await registry.ordersFor(pins)];
    const [{ car_size }] = pins;
    if (provider?.status !== 'Active' || orders.some(Boolean)) return;
    if (freeBytesOf(provider) >= car_size) return;
    const message = `this provider has ${freeBytesOf(provider)} bytes free, and the archive needs ${car_size}`;
    throw refusal('storage_full', message);
  }

  /** The archive's turn is taken only once it has all arrived, so a slow sender holds up nobody. */
  private async store(pins: LivePins, car: Bytes): Promise<Archive> {
    const { holdings, registry, room } = this.parts;
    const [{ digest, car_size }] = pins;
    let unlock: (() => void) | undefined;
    return room.reserving(car_size, async () => {
      try {
        const archive = await holdings.blobs.stage(async (stage) => {
          const checked = await check(pins, car, (bytes, chunk) =>
            stage.put(chunkKey(digest, chunk.digest), bytes),
          );
          unlock = await room.lock(digest);
          await holdings.begin(digest);
          return checked;
        });
        await holdings.commit(digest, car_size, { ...archive, height: await registry.height() });
        return archive;
      } catch (error) {
        if (unlock) await holdings.tidy(digest);
        throw error;
      } finally {
        unlock?.();
      }
    });
  }

  /** A repeated upload mends the chunks that have gone bad, which saves a sole copy. */
  private patch(pins: LivePins, { plan }: ArchiveRecord, car: Bytes): Promise<Archive> {
    const { holdings, room } = this.parts;
    const [{ digest }] = pins;
    const known = new Set(plan.chunks.map((chunk) => chunk.digest));
    return check(pins, car, async (bytes, chunk) => {
      if (!known.has(chunk.digest) || (await holdings.chunk(digest, chunk.digest))) return;
      await room.locked(digest, async () => {
        if (holdings.has(digest)) await holdings.blobs.put(chunkKey(digest, chunk.digest), bytes);
      });
    });
  }
}

/** Every write has ended by the time that this settles. */
async function check(pins: LivePins, car: Bytes, write: ChunkWriter): Promise<Archive> {
  const [{ digest, manifest }] = pins;
  const seen = new Set<string>();
  const writes: Promise<unknown>[] = [];
  const onChunk = async (bytes: Uint8Array, chunk: Chunk): Promise<void> => {
    if (seen.has(chunk.digest)) return;
    seen.add(chunk.digest);
    const writing = write(new Uint8Array(bytes), chunk);
    // It is awaited below, which may be after it has failed.
    writing.catch(() => undefined);
    if (writes.push(writing) > MAX_WRITES) await writes.shift();
  };
  let archive;
  try {
    archive = await readCar(car, { manifest: decodeManifest(manifest), onChunk });
    await Promise.all(writes);
  } catch (error) {
    await Promise.allSettled(writes);
    if (error instanceof RpcError || !(error instanceof CodedError)) throw error;
    throw refusal(
      'invalid_archive',
      `this is not the archive of manifest ${digest}: ${error.message}`,
    );
  }
  if (pins.some((pin) => isTrueOf(pin, archive))) return archive;
  throw refusal(
    'commitment_mismatch',
    `the archive is that of manifest ${digest}, but its pin states another chunk plan or ` +
      'retrievability tree; retire the pin and register it again',
  );
}
