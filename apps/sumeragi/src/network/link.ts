import { CodecError, decodeNorito, encodeNorito } from '@iroha-ts/codec';
import type { PublicKey } from '@iroha-ts/crypto';
import type { ClockSample } from './clock-samples.js';
import type { FrameStream } from './frame-stream.js';
import { Inbox, type Lane, Outbox } from './framing.js';
import { PeerFault } from './peer-fault.js';
import { PeerMessage } from './peer-message.js';

/** Counted in beats and not in time, so that a stall of our own does not condemn the other side. */
const MAX_SILENT_BEATS = 10;

export interface LinkEvents {
  /** May throw a `PeerFault`. */
  onMessage(message: PeerMessage): void;
  onClockSample(sample: ClockSample): void;
}

export function encodeMessage(message: PeerMessage): Uint8Array {
  return encodeNorito(PeerMessage, message, 'compact');
}

/** An authenticated connection to one peer. */
export class Link {
  private readonly outbox = new Outbox();
  private writing = false;
  private silentBeats = 0;
  private ping = { id: 0, sentAtMs: 0, startedMs: 0, answered: true };

  constructor(
    readonly key: PublicKey,
    private readonly stream: FrameStream,
  ) {}

  /** Hands over messages until the link ends, and then rejects with the cause. */
  async run(events: LinkEvents): Promise<never> {
    const inbox = new Inbox();
    for (;;) {
      const frame = await this.stream.read();
      if (frame.$case !== 'messages') throw new PeerFault('malformed', `a late ${frame.$case}`);
      this.silentBeats = 0;
      for (const encoded of inbox.read(frame.value)) this.receive(decodeMessage(encoded), events);
    }
  }

  /** False when the other side reads too slowly, and the message is dropped. */
  send(lane: Lane, encoded: Uint8Array): boolean {
    if (!this.outbox.push(lane, encoded)) return false;
    if (!this.writing) {
      this.writing = true;
      // Whatever else this turn sends shares the frame.
      process.nextTick(this.writeNext);
    }
    return true;
  }

  /** Pings the other side, or gives up on it. */
  beat(height: number): void {
    this.silentBeats += 1;
    if (this.silentBeats > MAX_SILENT_BEATS) {
      this.close(new PeerFault('silent', `nothing arrived during ${MAX_SILENT_BEATS} pings`));
      return;
    }
    const id = this.ping.id + 1;
    this.ping = { id, sentAtMs: Date.now(), startedMs: performance.now(), answered: false };
    this.send('urgent', encodeMessage({ kind: 'Ping', value: { id, height } }));
  }

  close(cause: Error): void {
    this.stream.close(cause);
  }

  private receive(message: PeerMessage, events: LinkEvents): void {
    if (message.kind === 'Ping') {
      const pong = { id: message.value.id, now_ms: Date.now() };
      this.send('urgent', encodeMessage({ kind: 'Pong', value: pong }));
    } else if (
      message.kind === 'Pong' &&
      message.value.id === this.ping.id &&
      !this.ping.answered
    ) {
      this.ping.answered = true;
      const rttMs = performance.now() - this.ping.startedMs;
      const offsetMs = message.value.now_ms - (this.ping.sentAtMs + rttMs / 2);
      events.onClockSample({ offsetMs, rttMs });
    }
    events.onMessage(message);
  }

  private readonly writeNext = (): void => {
    const frame = this.outbox.nextFrame();
    this.writing = frame !== undefined;
    if (frame === undefined) return;
    const value = Buffer.from(frame.buffer, frame.byteOffset, frame.length);
    this.stream.write({ $case: 'messages', value }, this.writeNext);
  };
}

function decodeMessage(encoded: Uint8Array): PeerMessage {
  try {
    return decodeNorito(PeerMessage, encoded, 'compact');
  } catch (error) {
    throw error instanceof CodecError ? new PeerFault('malformed', error.message) : error;
  }
}
