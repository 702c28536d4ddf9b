// Pinned content for readers: from this peer's store where it is sound, and otherwise from others.
import { concatBytes, encodeUtf8, quote } from '@iroha-ts/codec';
import type { SorafsEntry } from '@iroha-ts/contracts';
import { blake3Hex, type PublicKey } from '@iroha-ts/crypto';
import type { Pin } from '@iroha-ts/model';
import { RpcError } from '@iroha-ts/platform';
import { type Chunk, findFile, firstWhere, isDirectory, type Plan } from '@iroha-ts/sorafs';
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
/** Anyone who may pin can add a thousand to another's root, so they are not listed at each read. */
const CHOICE_MS = 10_000;
const MAX_CHOICES = 4096;
const INDEX_PAGE = 'index.html';

type Address = { digest: string } | { cid: string };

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
  /** The manifest by which each root is read. */
  private readonly choices = new Cache<string>(MAX_CHOICES, () => 1);

  constructor(private readonly parts: ContentParts) {}

  async open(content: Address): Promise<OpenArchive> {
    if ('digest' in content) return this.openBest(content);
    const key = `${content.cid} ${Math.floor(performance.now() / CHOICE_MS)}`;
    const choose = async (): Promise<string> => (await this.openBest(content)).pin.digest;
    const digest = await this.choices.get(key, choose);
    try {
      return await this.openBest({ digest });
    } catch (error) {
      if (!(error instanceof RpcError)) throw error;
      this.choices.delete(key);
      return this.openBest(content);
    }
  }

  private async openBest(content: Address): Promise<OpenArchive> {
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
  const first = firstWhere(chunks, ({ offset, length }) => offset + length > start);
  const wanted = chunks
    .slice(first, first + MAX_PIECE_CHUNKS)
    .filter(({ offset }) => offset < Math.min(end, start + PIECE_BYTES));
  const from = wanted[0]?.offset ?? start;
  return concatBytes(...(await Promise.all(wanted.map(read)))).subarray(start - from, end - from);
}
