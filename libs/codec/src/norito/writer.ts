import { encodeUtf8 } from '../utf8.js';
import type { Layout } from './reader.js';

/** One growing buffer. A field's length is reserved first, and patched in when the field closes. */
export class Writer {
  bytes = new Uint8Array(4096);
  view = new DataView(this.bytes.buffer);
  position = 0;
  compact = false;
  depth = 0;
  frameDepth = 0;

  /** Makes room for `count` bytes and returns where they start. It may replace the buffer. */
  reserve(count: number): number {
    const start = this.position;
    this.position = start + count;
    if (this.position > this.bytes.length) {
      const grown = new Uint8Array(Math.max(this.bytes.length * 2, this.position + 4096));
      grown.set(this.bytes.subarray(0, start));
      this.bytes = grown;
      this.view = new DataView(grown.buffer);
    }
    return start;
  }

  uint(value: number, size: number): void {
    const at = this.reserve(size);
    for (let index = 0; index < size; index++) this.bytes[at + index] = value >>> (8 * index);
  }

  u64(value: number): void {
    this.u64At(this.reserve(8), value);
  }

  u64At(at: number, value: number): void {
    this.view.setUint32(at, value, true);
    this.view.setUint32(at + 4, value > 0xffffffff ? value / 2 ** 32 : 0, true);
  }

  raw(source: Uint8Array): void {
    const at = this.reserve(source.length);
    this.bytes.set(source, at);
  }

  /** Writes each byte behind a length prefix of its own. */
  spread(source: Uint8Array): void {
    const stride = this.compact ? 2 : 9;
    let at = this.reserve(source.length * stride);
    const { bytes } = this;
    if (!this.compact) bytes.fill(0, at, this.position);
    for (let index = 0; index < source.length; index++, at += stride) {
      bytes[at] = 1;
      bytes[at + stride - 1] = source[index] ?? 0;
    }
  }

  /** Writes UTF-8 with no length, and returns how many bytes it took. */
  text(value: string): number {
    const at = this.reserve(value.length);
    const { bytes } = this;
    let bits = 0;
    for (let index = 0; index < value.length; index++) {
      const unit = value.charCodeAt(index);
      bytes[at + index] = unit;
      bits |= unit;
    }
    if (bits >= 0x80) {
      this.position = at;
      this.raw(encodeUtf8(value));
    }
    return this.position - at;
  }

  /** Starts a length-prefixed field. Pass the result to `close`. */
  open(): number {
    this.reserve(this.compact ? 1 : 8);
    return this.position;
  }

  close(start: number): void {
    const length = this.position - start;
    if (!this.compact) this.u64At(start - 8, length);
    else if (length < 0x80) this.bytes[start - 1] = length;
    else this.widenLength(start, length);
  }

  /** Moves a field along, to fit a length that needs more than the one byte reserved for it. */
  private widenLength(start: number, length: number): void {
    const extra = Math.floor((31 - Math.clz32(length)) / 7);
    this.reserve(extra);
    this.bytes.copyWithin(start + extra, start, start + length);
    for (let index = 0; index <= extra; index++) {
      this.bytes[start - 1 + index] =
        ((length >>> (7 * index)) & 0x7f) | (index < extra ? 0x80 : 0);
    }
  }
}

const MAX_KEPT_BYTES = 4 * 1024 * 1024;
let idle: Writer | undefined;

/** Runs `write` on a reused buffer, and returns a copy of what it wrote. */
export function written<T>(
  layout: Layout,
  write: (writer: Writer, value: T) => void,
  value: T,
): Uint8Array {
  // While in use the writer is not idle, so a conversion that itself encodes gets another.
  const writer = idle ?? new Writer();
  idle = undefined;
  writer.position = 0;
  writer.compact = layout === 'compact';
  write(writer, value);
  if (writer.bytes.length <= MAX_KEPT_BYTES) idle = writer;
  return writer.bytes.slice(0, writer.position);
}
