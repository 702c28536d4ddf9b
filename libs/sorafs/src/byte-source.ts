/** Bytes in pieces of any size. A piece must not be overwritten once it has been given. */
export type Bytes = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Joins pieces, and copies nothing when there is only one. */
export function joined(pieces: readonly Uint8Array[]): Uint8Array {
  const [first] = pieces;
  if (first && pieces.length === 1) return first;
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** Deals out a stream in the lengths that its reader asks for. */
export class ByteSource {
  private readonly pieces: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  private rest: Uint8Array = new Uint8Array();

  constructor(bytes: Bytes) {
    this.pieces =
      Symbol.asyncIterator in bytes ? bytes[Symbol.asyncIterator]() : bytes[Symbol.iterator]();
  }

  /** The next `length` bytes, or fewer if the stream ends first. */
  async take(length: number): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    for (let missing = length; missing > 0 && !(await this.isAtEnd());) {
      const part = this.rest.subarray(0, missing);
      this.rest = this.rest.subarray(part.length);
      missing -= part.length;
      parts.push(part);
    }
    return joined(parts);
  }

  async isAtEnd(): Promise<boolean> {
    while (this.rest.length === 0) {
      const next = await this.pieces.next();
      if (next.done === true) return true;
      this.rest = next.value;
    }
    return false;
  }

  async close(): Promise<void> {
    await this.pieces.return?.();
  }
}
