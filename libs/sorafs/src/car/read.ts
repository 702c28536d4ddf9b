import { equalBytes } from '@iroha-ts/codec';
import { blake3Hex } from '@iroha-ts/crypto';
import { type Bytes, ByteSource } from '../byte-source.js';
import { type ChunkProfile, MAX_CHUNK_BYTES, PROFILES } from '../chunker/profile.js';
import { CID_BYTES, cidFromBytes, type Codec, splitCid } from '../cid.js';
import { checkCount, SorafsError } from '../errors.js';
import { readU64le } from '../little-endian.js';
import { checkArchive, mismatch } from '../manifest/agreement.js';
import { type Manifest, profileOf } from '../manifest/manifest.js';
import { type Chunk, makePlan, MAX_DIRECTORIES, MAX_FILES } from '../plan/plan.js';
import { type Archive, CarTally, PayloadTally } from './archive.js';
import { CutCheck } from './cuts.js';
import {
  carHeader,
  DATA_SIZE_AT,
  HEADER_BYTES,
  layoutOf,
  PRAGMA,
  ROOT_CID_AT,
  ROOT_HEADER_BYTES,
} from './layout.js';
import { invalid, walkFiles } from './walk.js';

// Nodes are held in memory. No plan within its own limits reaches either of these.
const MAX_NODES = MAX_FILES + MAX_DIRECTORIES + 4096;
const MAX_NODE_BYTES = 64 * 2 ** 20;

export interface ReadOptions {
  /** What the archive must be. Reading stops as soon as it is seen to be another. */
  readonly manifest?: Manifest;
  /** Without this or a manifest, the archive may be of any known profile. */
  readonly profile?: ChunkProfile;
  /** The chunk matches its own digest, but the archive is sound only once `readCar` returns. */
  readonly onChunk?: (bytes: Uint8Array, chunk: Chunk, index: number) => unknown;
}

/** Reads a CAR file in one pass, and accepts only the bytes that `packCar` would write. */
export async function readCar(bytes: Bytes, options: ReadOptions = {}): Promise<Archive> {
  const source = new ByteSource(bytes);
  try {
    const archive = await new CarReader(source, options).read();
    if (options.manifest) checkArchive(options.manifest, archive);
    return archive;
  } finally {
    await source.close();
  }
}

class CarReader {
  private readonly car = new CarTally();
  private readonly payload = new PayloadTally();
  private readonly cuts: CutCheck;
  private readonly nodes = new Map<string, Uint8Array>();
  private readonly nodeOrder: string[] = [];
  private nodeBytes = 0;
  private dataEnd = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly options: ReadOptions,
  ) {
    const profile = options.manifest ? profileOf(options.manifest) : options.profile;
    this.cuts = new CutCheck(profile ? [profile] : PROFILES);
  }

  async read(): Promise<Archive> {
    const header = await this.readHeader();
    const rootHeader = await this.takeData(ROOT_HEADER_BYTES);
    const rootBytes = rootHeader.subarray(ROOT_CID_AT, ROOT_CID_AT + CID_BYTES);
    const [root, stated] = [splitCid(rootBytes), cidFromBytes(rootBytes)];
    const expected = this.options.manifest?.root_cid ?? stated;
    if (stated !== expected) throw mismatch('root', stated, expected);
    while (this.car.size < this.dataEnd) await this.readSection();

    const files = walkFiles(root.digest, this.nodes, this.nodeBytes);
    const plan = makePlan(this.cuts.profileFor(files), this.payload.chunks, files);
    const layout = layoutOf(plan);
    if (!equalBytes(rootHeader, layout.rootHeader)) {
      throw invalid('its root does not describe its chunks');
    }
    const order = layout.nodes.map(({ digest }) => digest);
    if (!equalBytes(header, layout.header) || order.join() !== this.nodeOrder.join()) {
      throw invalid('it has spare sections, or sections out of order');
    }
    if (!equalBytes(await this.take(layout.index.length, false), layout.index)) {
      throw invalid('its index does not list its sections');
    }
    if (!(await this.source.isAtEnd())) throw invalid('bytes follow its index');
    return { plan, root: layout.root, ...this.car.finish(), ...this.payload.finish() };
  }

  private async readHeader(): Promise<Uint8Array> {
    const header = await this.source.take(HEADER_BYTES);
    if (header.length < HEADER_BYTES || !equalBytes(header.subarray(0, PRAGMA.length), PRAGMA)) {
      throw invalid('it does not start as a CAR file of version 2 does');
    }
    this.car.add(header, false);
    const dataSize = Number(readU64le(header, DATA_SIZE_AT));
    if (!equalBytes(header, carHeader(dataSize))) throw invalid('its header is malformed');
    this.dataEnd = HEADER_BYTES + dataSize;
    const expectedSize = this.options.manifest?.car_size ?? Infinity;
    if (this.dataEnd > expectedSize) throw mismatch('size', `over ${this.dataEnd}`, expectedSize);
    return header;
  }

  private async readSection(): Promise<void> {
    const length = (await this.readVarint()) - CID_BYTES;
    if (length < 0) throw invalid('a section is too short for its CID');
    const { codec, digest } = splitCid(await this.takeData(CID_BYTES));
    this.checkRoom(codec, length);
    const at = this.car.size;
    const bytes = await this.takeData(length);
    if (blake3Hex(bytes) !== digest) {
      const reason = `the section at byte ${at} of the archive does not match its digest ${digest}`;
      throw new SorafsError('corrupt_chunk', reason, { digest });
    }
    if (codec === 'node') {
      // A copy, since a view would keep the whole piece that it came in.
      this.nodes.set(digest, new Uint8Array(bytes));
      this.nodeOrder.push(digest);
      this.nodeBytes += length;
      return;
    }
    const index = this.payload.chunks.length;
    const chunk = this.payload.add(bytes, digest);
    this.cuts.add(bytes, index);
    await this.options.onChunk?.(bytes, chunk, index);
  }

  private checkRoom(codec: Codec, length: number): void {
    if (codec === 'node') {
      checkCount(this.nodeOrder.length + 1, MAX_NODES, 'nodes');
      checkCount(this.nodeBytes + length, MAX_NODE_BYTES, 'bytes of nodes');
    } else {
      checkCount(length, MAX_CHUNK_BYTES, 'bytes in a chunk');
      if (this.nodeOrder.length > 0) throw invalid('a chunk follows a node');
    }
  }

  private async readVarint(): Promise<number> {
    let value = 0;
    for (let shift = 0; shift < 28; shift += 7) {
      const [byte = 0] = await this.takeData(1);
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    throw invalid("a section's length takes more than four bytes");
  }

  private async takeData(length: number): Promise<Uint8Array> {
    if (this.car.size + length > this.dataEnd) throw invalid('a section runs past its data');
    return this.take(length, true);
  }

  private async take(length: number, isData: boolean): Promise<Uint8Array> {
    const bytes = await this.source.take(length);
    this.car.add(bytes, isData);
    if (bytes.length < length) throw invalid(`it ends early, after ${this.car.size} bytes`);
    return bytes;
  }
}
