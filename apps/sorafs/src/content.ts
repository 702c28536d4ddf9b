// Pinned content for readers: from this peer's store where it is sound, and otherwise from others.
import { concatBytes, encodeUtf8, quote } from '@iroha-ts/codec';
import type { SorafsEntry } from '@iroha-ts/contracts';
import { blake3Hex, type PublicKey } from '@iroha-ts/crypto';
import type { Pin } from '@iroha-ts/model';
import { RpcError } from '@iroha-ts/platform';
import { type Chunk, findFile, isDirectory, type Plan } from '@iroha-ts/sorafs';
import { Cache } from './cache.js';
import { type Holdings, MAX_CACHED_ENTRIES, weightOfPlan } from './holdings.js';
import type { SorafsMetrics } from './metrics.js';
import { refusal } from './refusals.js';
import type { LivePins, Registry } from './registry.js';
import type { Sources } from './sources.js';

const PIECE_BYTES = 2 ** 20;
const MAX_PIECE_CHUNKS = 32;
/** Several manifests can have one root. A reader waits for this many of them to fail. */
const MAX_MANIFESTS_TRIED = 8;
const INDEX_PAGE = 'index.html';

export interface OpenArchive {
  readonly pin: Pin;
  readonly plan: Plan;
  /** Gives only bytes that match the chunk's digest. */
  readonly read: (chunk: Chunk) => Promise<Uint8Array>;
}

export interface ContentParts {
  readonly holdings: Holdings;
  readonly registry: Registry;
  readonly sources: Sources;
  readonly metrics: SorafsMetrics;
  readonly onDamage: (digest: string) => void;
}

export class Content {
  private readonly plans = new Cache<Plan>(MAX_CACHED_ENTRIES, weightOfPlan);

  constructor(private readonly parts: ContentParts) {}

  async open(content: { digest: string } | { cid: string }): Promise<OpenArchive> {
    const { registry, holdings } = this.parts;
    const rank = (pin: Pin): number => (holdings.has(pin.digest) ? 100 : 0) + pin.replicas.length;
    const pins = [...(await registry.requireLivePins(content))].sort((a, b) => rank(b) - rank(a));
    const byDigest = new Map<string, LivePins>();
    for (const pin of pins) byDigest.set(pin.digest, [pin, ...(byDigest.get(pin.digest) ?? [])]);
    let failure: unknown;
    for (const group of [...byDigest.values()].slice(0, MAX_MANIFESTS_TRIED)) {
      try {
        return await this.openManifest(group);
      } catch (error) {
        if (!(error instanceof RpcError)) throw error;
        failure ??= error;
      }
    }
    throw failure;
  }

  /** From this peer's store alone. A bad chunk sets off a repair. */
  async localChunk(digest: string, chunk: Chunk): Promise<Uint8Array | undefined> {
    const { holdings, metrics, onDamage } = this.parts;
    const bytes = holdings.has(digest) ? await holdings.chunk(digest, chunk.digest) : undefined;
    if (bytes || !holdings.has(digest)) return bytes;
    metrics.badChunk('local');
    onDamage(digest);
    return undefined;
  }

  private async openManifest(pins: LivePins): Promise<OpenArchive> {
    const { holdings, sources, metrics, onDamage } = this.parts;
    const [pin] = pins;
    const { digest } = pin;
    let peers: Promise<PublicKey[]> | undefined;
    const others = (): Promise<PublicKey[]> => (peers ??= sources.peersFor(pins));

    const record = await holdings.record(digest);
    if (!record && holdings.has(digest)) onDamage(digest);
    if (!record && pins.every(({ status }) => status === 'Pending')) {
      const message = `manifest ${digest} is pinned, but no provider has its content yet`;
      throw refusal('content_not_uploaded', message);
    }
    const plan =
      record?.plan ?? (await this.plans.get(digest, async () => sources.plan(pin, await others())));

    const read = async (chunk: Chunk): Promise<Uint8Array> => {
      const local = await this.localChunk(digest, chunk);
      const bytes = local ?? (await sources.chunk(digest, chunk, await others()));
      metrics.served(local ? 'local' : 'remote', bytes.length);
      return bytes;
    };
    return { pin, plan, read };
  }
}

const chunkIndexes = new WeakMap<Plan, Map<string, Chunk>>();

export function chunkIn(plan: Plan, digest: string): Chunk | undefined {
  const index = chunkIndexes.get(plan) ?? new Map(plan.chunks.map((it) => [it.digest, it]));
  chunkIndexes.set(plan, index);
  return index.get(digest);
}

/** A directory stands for its index page. */
export function locate({ pin, plan }: OpenArchive, path: readonly string[]): SorafsEntry {
  const exact = findFile(plan, path);
  const file = exact ?? findFile(plan, [...path, INDEX_PAGE]);
  if (!file) {
    const what = isDirectory(plan, path)
      ? `is a directory with no ${INDEX_PAGE}`
      : 'does not exist';
    throw refusal('file_not_found', `${quote(`/${path.join('/')}`)} ${what} in ${pin.root_cid}`);
  }
  const chunks = plan.chunks.slice(file.firstChunk, file.firstChunk + file.chunkCount);
  const tag = blake3Hex(encodeUtf8(chunks.map((chunk) => chunk.digest).join('')));
  const { offset, size } = file;
  return { digest: pin.digest, rootCid: pin.root_cid, isDirectory: !exact, offset, size, tag };
}

/** The first bytes of a range of the payload. It ends with a chunk, so that none is read twice. */
export async function readPiece(
  { plan: { chunks }, read }: OpenArchive,
  start: number,
  end: number,
): Promise<Uint8Array> {
  const first = firstEndingAfter(chunks, start);
  const wanted = chunks
    .slice(first, first + MAX_PIECE_CHUNKS)
    .filter(({ offset }) => offset < Math.min(end, start + PIECE_BYTES));
  const from = wanted[0]?.offset ?? start;
  return concatBytes(...(await Promise.all(wanted.map(read)))).subarray(start - from, end - from);
}

function firstEndingAfter(chunks: readonly Chunk[], offset: number): number {
  let [low, high] = [0, chunks.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const chunk = chunks[middle];
    if (chunk && chunk.offset + chunk.length <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
