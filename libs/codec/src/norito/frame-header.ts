import { CodecError } from '../errors.js';
import { encodeUtf8 } from '../utf8.js';
import { crc64 } from './crc64.js';
import type { Layout, Reader } from './reader.js';
import type { Writer } from './writer.js';

export const FRAME_HEADER_BYTES = 40;

const MAGIC = encodeUtf8('NRT0');
const VERSION_AT = 4;
const SCHEMA_AT = 6;
const COMPRESSION_AT = 22;
const LENGTH_AT = 23;
const CHECKSUM_AT = 31;
const FLAGS_AT = 39;
const COMPACT_LENGTHS = 0x02;

/** The 64-bit FNV-1a of a type's name, little-endian and written twice. */
export function schemaHash(typeName: string): Uint8Array {
  let hash = 0xcbf29ce484222325n;
  for (const byte of encodeUtf8(typeName)) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  }
  return Uint8Array.from({ length: 16 }, (_, index) =>
    Number((hash >> BigInt(8 * (index % 8))) & 255n),
  );
}

export function startsLikeFrame(bytes: Uint8Array): boolean {
  return matches(bytes, 0, MAGIC);
}

/** The header of one type's frames. Only its length and checksum vary. */
export class FrameHeader {
  private readonly typeName: string;
  private readonly schema: Uint8Array;
  private readonly template: Uint8Array;

  constructor(typeName: string, layout: Layout, padding = 0) {
    this.template = new Uint8Array(FRAME_HEADER_BYTES + padding);
    this.typeName = typeName;
    this.schema = schemaHash(typeName);
    this.template.set(MAGIC);
    this.template.set(this.schema, SCHEMA_AT);
    this.template[FLAGS_AT] = layout === 'compact' ? COMPACT_LENGTHS : 0;
  }

  /** Checks a frame that runs to the reader's end, and leaves the reader at its payload. */
  read(reader: Reader): void {
    const { bytes, view, end } = reader;
    const start = reader.skip(this.template.length);
    this.checkFixedFields(bytes, start);

    const payloadStart = reader.position;
    reader.position = start + LENGTH_AT;
    const length = reader.u64();
    reader.position = payloadStart;
    if (length !== end - payloadStart) {
      throw new CodecError(
        length > end - payloadStart ? 'truncated' : 'trailing_bytes',
        `the frame declares ${length} bytes of payload, but holds ${end - payloadStart}`,
      );
    }

    const { low, high } = crc64(view, payloadStart, end);
    const at = start + CHECKSUM_AT;
    if (view.getInt32(at, true) !== low || view.getInt32(at + 4, true) !== high) {
      throw new CodecError('invalid_frame', "the frame's checksum does not match its payload");
    }
  }

  /** Starts a frame. Write the payload, then pass the result to `close`. */
  open(writer: Writer): number {
    writer.raw(this.template);
    return writer.position;
  }

  close(writer: Writer, payloadStart: number): void {
    const start = payloadStart - this.template.length;
    writer.u64At(start + LENGTH_AT, writer.position - payloadStart);
    const { low, high } = crc64(writer.view, payloadStart, writer.position);
    writer.view.setInt32(start + CHECKSUM_AT, low, true);
    writer.view.setInt32(start + CHECKSUM_AT + 4, high, true);
  }

  private checkFixedFields(bytes: Uint8Array, start: number): void {
    if (!matches(bytes, start, MAGIC)) {
      throw new CodecError('invalid_frame', 'not a Norito frame: it does not start with NRT0');
    }
    if (bytes[start + VERSION_AT] !== 0 || bytes[start + VERSION_AT + 1] !== 0) {
      const version = bytes.subarray(start + VERSION_AT, start + SCHEMA_AT).join('.');
      throw new CodecError('invalid_frame', `the frame is Norito ${version}; expected 0.0`);
    }
    if (!matches(bytes, start + SCHEMA_AT, this.schema)) {
      throw new CodecError(
        'wrong_schema',
        `expected a frame of ${this.typeName}, but this holds another type, ` +
          'or a version that this release cannot read',
      );
    }
    if (bytes[start + COMPRESSION_AT] !== 0) {
      throw new CodecError('unsupported', 'this release does not support compressed frames');
    }
    const flags = bytes[start + FLAGS_AT] ?? 0;
    const expected = this.template[FLAGS_AT] ?? 0;
    if (flags !== expected) {
      const reason = `the frame has layout flags ${flags}; ${this.typeName} uses ${expected}`;
      throw new CodecError('invalid_frame', reason);
    }
    for (let at = FRAME_HEADER_BYTES; at < this.template.length; at++) {
      if (bytes[start + at] !== 0) throw new CodecError('invalid_frame', 'the padding is not zero');
    }
  }
}

export function matches(bytes: Uint8Array, start: number, expected: Uint8Array): boolean {
  for (let index = 0; index < expected.length; index++) {
    if (bytes[start + index] !== expected[index]) return false;
  }
  return true;
}
