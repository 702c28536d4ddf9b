import { type Bytes, joined } from '../byte-source.js';
import { mixWindow, STATE_BYTES, WINDOW_BYTES } from './gear.js';
import type { ChunkProfile } from './profile.js';

/** Finds where one chunk ends, in bytes that come in pieces. */
export class Boundary {
  private readonly state = new Uint8Array(STATE_BYTES);
  private length = 0;

  constructor(private readonly profile: ChunkProfile) {}

  /** How many bytes of `piece` complete the chunk, or undefined if it goes on after them all. */
  findIn(piece: Uint8Array): number | undefined {
    const { minSize, maxSize, breakMask } = this.profile;
    for (let at = 0; at < piece.length;) {
      const mayCut = this.length >= minSize;
      const room = Math.min(WINDOW_BYTES, (mayCut ? maxSize : minSize) - this.length);
      const window = piece.subarray(at, at + room);
      const taken = mixWindow(this.state, window, mayCut ? breakMask : undefined);
      if (taken > 0) return at + taken;
      at += window.length;
      this.length += window.length;
      if (this.length === maxSize) return at;
    }
    return undefined;
  }
}

/** Cuts one file into chunks. An empty file gives one empty chunk. */
export async function* splitChunks(file: Bytes, profile: ChunkProfile): AsyncIterable<Uint8Array> {
  let boundary = new Boundary(profile);
  let parts: Uint8Array[] = [];
  let hasCut = false;
  for await (let piece of file) {
    for (let cut = boundary.findIn(piece); cut !== undefined; cut = boundary.findIn(piece)) {
      yield joined([...parts, piece.subarray(0, cut)]);
      piece = piece.subarray(cut);
      boundary = new Boundary(profile);
      parts = [];
      hasCut = true;
    }
    if (piece.length > 0) parts.push(piece);
  }
  if (parts.length > 0 || !hasCut) yield joined(parts);
}
