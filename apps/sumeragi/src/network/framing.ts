import { MAX_BLOCK_BYTES } from '@iroha-ts/model';
import { PeerFault } from './peer-fault.js';

// Messages travel as a byte stream of u32 LE lengths and bodies, cut into frames wherever the size
// falls. Small frames bound what a stranger can make us buffer; small messages share one.

export const FRAME_BYTES = 1024 * 1024;
/** The largest block, with the blocks that may precede it in one answer. */
export const MAX_MESSAGE_BYTES = MAX_BLOCK_BYTES + 8 * 1024 * 1024;

const LENGTH_BYTES = 4;
const LANE_BYTES = 2 * MAX_MESSAGE_BYTES;
/** What a waiting message costs besides its bytes. */
const MESSAGE_OVERHEAD_BYTES = 128;
const NOTHING = new Uint8Array();

/** Urgent messages overtake bulk ones that have not begun to leave. */
export type Lane = 'urgent' | 'bulk';

/** Messages that wait for their turn on one link. */
export class Outbox {
  private readonly lanes: Record<Lane, Uint8Array[]> = { urgent: [], bulk: [] };
  private readonly laneBytes: Record<Lane, number> = { urgent: 0, bulk: 0 };
  private unsent: Uint8Array = NOTHING;

  /** False when the lane is full, and the message is dropped. */
  push(lane: Lane, message: Uint8Array): boolean {
    if (this.laneBytes[lane] + message.length > LANE_BYTES) return false;
    this.lanes[lane].push(message);
    this.laneBytes[lane] += message.length + MESSAGE_OVERHEAD_BYTES;
    return true;
  }

  nextFrame(): Uint8Array | undefined {
    if (this.unsent.length === 0) this.unsent = this.takeRun();
    if (this.unsent.length === 0) return undefined;
    const frame = this.unsent.subarray(0, FRAME_BYTES);
    this.unsent = frame.length < this.unsent.length ? this.unsent.subarray(FRAME_BYTES) : NOTHING;
    return frame;
  }

  private takeRun(): Uint8Array {
    const parts: Uint8Array[] = [];
    let runBytes = 0;
    for (const lane of ['urgent', 'bulk'] as const) {
      let taken = 0;
      for (const message of this.lanes[lane]) {
        if (runBytes >= FRAME_BYTES) break;
        const length = Buffer.allocUnsafe(LENGTH_BYTES);
        length.writeUInt32LE(message.length);
        parts.push(length, message);
        runBytes += LENGTH_BYTES + message.length;
        this.laneBytes[lane] -= message.length + MESSAGE_OVERHEAD_BYTES;
        taken += 1;
      }
      this.lanes[lane].splice(0, taken);
    }
    return Buffer.concat(parts, runBytes);
  }
}

/** Puts messages together again. Each gets its own memory, so keeping one keeps no frame alive. */
export class Inbox {
  private readonly length = Buffer.alloc(LENGTH_BYTES);
  private target: Buffer = this.length;
  private filled = 0;

  *read(frame: Uint8Array): Generator<Uint8Array> {
    for (let offset = 0; offset < frame.length;) {
      const count = Math.min(frame.length - offset, this.target.length - this.filled);
      this.target.set(frame.subarray(offset, offset + count), this.filled);
      this.filled += count;
      offset += count;
      if (this.filled < this.target.length) return;
      const complete = this.target;
      this.filled = 0;
      this.target = complete === this.length ? allocate(complete.readUInt32LE()) : this.length;
      if (complete !== this.length) yield complete;
    }
  }
}

function allocate(length: number): Buffer {
  if (length === 0) throw new PeerFault('malformed', 'an empty message');
  if (length > MAX_MESSAGE_BYTES) {
    throw new PeerFault('oversized', `a message of ${length} bytes, above ${MAX_MESSAGE_BYTES}`);
  }
  return Buffer.allocUnsafe(length);
}
