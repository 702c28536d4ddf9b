// The few kinds of CBOR item that an archive holds. Keys keep the order in which they are written.
import { decodeUtf8, encodeUtf8, quote } from '@iroha-ts/codec';
import { SorafsError } from '../errors.js';

export type Cbor =
  number | string | Uint8Array | readonly Cbor[] | { readonly [key: string]: Cbor };

const MAJORS = { uint: 0, bytes: 2, text: 3, array: 4, map: 5 } as const;
type Major = keyof typeof MAJORS;
/** Below this, an item's first byte holds its argument. From here it gives the argument's width. */
const FIRST_WIDTH = 24;

export function encodeCbor(item: Cbor): Uint8Array {
  const writer = new CborWriter();
  writer.write(item);
  return writer.out.slice(0, writer.length);
}

class CborWriter {
  out = new Uint8Array(256);
  length = 0;

  write(item: Cbor): void {
    if (typeof item === 'number') {
      this.head('uint', item);
    } else if (typeof item === 'string' || item instanceof Uint8Array) {
      const bytes = typeof item === 'string' ? encodeUtf8(item) : item;
      this.head(typeof item === 'string' ? 'text' : 'bytes', bytes.length);
      this.append(bytes);
    } else if (Array.isArray(item)) {
      this.head('array', item.length);
      for (const element of item as Cbor[]) this.write(element);
    } else {
      const members = Object.entries(item);
      this.head('map', members.length);
      for (const part of members.flat()) this.write(part);
    }
  }

  private head(major: Major, argument: number): void {
    if (argument < FIRST_WIDTH) {
      this.append([(MAJORS[major] << 5) | argument]);
      return;
    }
    const power = [1, 2, 4, 8].findIndex((width) => argument < 256 ** width);
    const bytes = [(MAJORS[major] << 5) | (FIRST_WIDTH + power)];
    for (let at = 2 ** power - 1; at >= 0; at--) bytes.push(Math.floor(argument / 256 ** at) % 256);
    this.append(bytes);
  }

  private append(bytes: ArrayLike<number>): void {
    const end = this.length + bytes.length;
    if (end > this.out.length) {
      const larger = new Uint8Array(2 * end);
      larger.set(this.out);
      this.out = larger;
    }
    this.out.set(bytes, this.length);
    this.length = end;
  }
}

/** Reads the items that its caller expects, so that nothing else is ever allocated. */
export class CborReader {
  private at = 0;

  constructor(private readonly input: Uint8Array) {}

  /** An integer's value, or the count of a string, an array or a map. */
  head(major: Major): number {
    const [first = 0] = this.take(1);
    const info = first & 31;
    if (first >> 5 !== MAJORS[major] || info > FIRST_WIDTH + 3) throw malformed(`a CBOR ${major}`);
    if (info < FIRST_WIDTH) return info;
    return this.take(2 ** (info - FIRST_WIDTH)).reduce((value, byte) => value * 256 + byte, 0);
  }

  bytes(): Uint8Array {
    return this.take(this.head('bytes'));
  }

  text(): string {
    return decodeUtf8(this.take(this.head('text')));
  }

  key(expected: string): this {
    if (this.text() !== expected) throw malformed(`the key ${quote(expected)}`);
    return this;
  }

  private take(length: number): Uint8Array {
    if (length > this.input.length - this.at) throw malformed('more bytes');
    return this.input.subarray(this.at, (this.at += length));
  }
}

function malformed(expected: string): SorafsError {
  return new SorafsError('invalid_archive', `a node is malformed: expected ${expected}`);
}
