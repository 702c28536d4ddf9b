import { CodecError } from '../errors.js';

/** How lengths are written: as a u64 (`fixed`), or as LEB128 (`compact`, frame flag 0x02). */
export type Layout = 'fixed' | 'compact';

/** A cursor over Norito bytes. It never reads past `end`, the end of the innermost open field. */
export class Reader {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  position = 0;
  end: number;
  compact: boolean;
  depth = 0;
  frameDepth = 0;

  constructor(bytes: Uint8Array, layout: Layout) {
    // A Buffer would give Buffers as views, whose `slice` does not copy.
    this.bytes =
      bytes.constructor === Uint8Array
        ? bytes
        : new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.end = bytes.length;
    this.compact = layout === 'compact';
  }

  /** Moves past `count` bytes and returns where they start. */
  skip(count: number): number {
    const start = this.position;
    if (count > this.end - start) throw this.truncated(count);
    this.position = start + count;
    return start;
  }

  u8(): number {
    return this.bytes[this.skip(1)] ?? 0;
  }

  u16(): number {
    return this.view.getUint16(this.skip(2), true);
  }

  u32(): number {
    return this.view.getUint32(this.skip(4), true);
  }

  /** A u64 as a number, which is inexact above 2^53. Callers refuse those values. */
  u64(): number {
    const at = this.skip(8);
    const low = this.view.getUint32(at, true);
    const high = this.view.getUint32(at + 4, true);
    return high === 0 ? low : high * 2 ** 32 + low;
  }

  /** A length prefix, checked against the bytes that remain. */
  length(): number {
    const length = this.compact ? this.varint() : this.u64();
    if (length > this.end - this.position) throw this.truncated(length);
    return length;
  }

  /** Enters a length-prefixed field. Pass the result to `close`. */
  open(): number {
    return this.narrow(this.length());
  }

  /** Confines reading to the next `length` bytes. Pass the result to `close`. */
  narrow(length: number): number {
    if (length > this.end - this.position) throw this.truncated(length);
    const outerEnd = this.end;
    this.end = this.position + length;
    return outerEnd;
  }

  close(outerEnd: number): void {
    if (this.position !== this.end) {
      throw new CodecError('trailing_bytes', `${this.end - this.position} bytes follow the value`);
    }
    this.end = outerEnd;
  }

  /** An element count. Each element has a length prefix, so a false count cannot allocate much. */
  count(): number {
    const count = this.u64();
    const leastBytes = this.compact ? count : count * 8;
    if (leastBytes > this.end - this.position) throw this.truncated(leastBytes);
    return count;
  }

  /** Reads `count` bytes that each have a length prefix. */
  spreadInto(target: Uint8Array, count: number): void {
    const { view } = this;
    let wrongBits = 0;
    if (this.compact) {
      for (let index = 0, at = this.skip(count * 2); index < count; index++, at += 2) {
        wrongBits |= view.getUint8(at) ^ 1;
        target[index] = view.getUint8(at + 1);
      }
    } else {
      for (let index = 0, at = this.skip(count * 9); index < count; index++, at += 9) {
        wrongBits |= (view.getInt32(at, true) ^ 1) | view.getInt32(at + 4, true);
        target[index] = view.getUint8(at + 8);
      }
    }
    if (wrongBits !== 0) throw new CodecError('invalid_value', 'each byte must have the length 1');
  }

  private varint(): number {
    const first = this.u8();
    if (first < 0x80) return first;
    let value = first & 0x7f;
    for (let scale = 0x80; scale <= 2 ** 28; scale *= 0x80) {
      const byte = this.u8();
      if (byte === 0) throw new CodecError('non_canonical', 'a length is not in its shortest form');
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new CodecError('limit_exceeded', 'a length takes more than 5 bytes');
  }

  private truncated(needed: number): CodecError {
    const left = this.end - this.position;
    const amount = Number.isSafeInteger(needed) ? needed : 'over 2^53';
    return new CodecError('truncated', `needs ${amount} bytes, but ${left} remain`);
  }
}
