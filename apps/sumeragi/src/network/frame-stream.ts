import type { Readable, Writable } from 'node:stream';
import { type ChannelOptions, type ServiceError, status } from '@grpc/grpc-js';
import { LinkFrame, PeerService } from '@iroha-ts/contracts';
import { FRAME_BYTES } from './framing.js';
import { PeerFault } from './peer-fault.js';

export type FrameContent = NonNullable<LinkFrame['content']>;

/** Frames arrive undecoded, because gRPC would end the call without saying that one was bad. */
export const LINK_METHOD = {
  ...PeerService.link,
  requestDeserialize: (frame: Buffer): Buffer => frame,
  responseDeserialize: (frame: Buffer): Buffer => frame,
};

export const LINK_WINDOW_BYTES = 4 * FRAME_BYTES;

export const LINK_OPTIONS: ChannelOptions = {
  'grpc.max_receive_message_length': FRAME_BYTES + 1024,
  'grpc-node.flow_control_window': LINK_WINDOW_BYTES,
  'grpc.enable_channelz': 0,
};

/** Either end of a `Link` call. */
export class FrameStream {
  private cause: Error | undefined;
  private interruptRead: ((frame: undefined) => void) | undefined;
  private readonly frames: AsyncIterator<Buffer, undefined>;

  /** @param hangUp ends the call and frees its connection */
  constructor(
    private readonly call: Pick<Readable, 'iterator' | 'on'> & Pick<Writable, 'write'>,
    private readonly hangUp: (cause: Error) => void,
  ) {
    this.frames = call.iterator({ destroyOnReturn: false }) as AsyncIterator<Buffer, undefined>;
    call.on('error', (error: ServiceError) => this.close(causeOf(error)));
    call.on('cancelled', () => this.close(new Error('the other side hung up')));
  }

  /** Rejects with the cause once the stream is closed. Only one read may be under way. */
  async read(): Promise<FrameContent> {
    const frame = await new Promise<Buffer | undefined>((resolve) => {
      this.interruptRead = resolve;
      if (this.cause) resolve(undefined);
      this.frames.next().then(
        ({ value }) => resolve(value),
        () => resolve(undefined),
      );
    });
    if (frame === undefined || this.cause) throw this.close(new Error('the other side hung up'));
    return decodeFrame(frame);
  }

  /** `onSent` is called when the frame has left, unless the stream closes first. */
  write(content: FrameContent, onSent?: () => void): void {
    if (this.cause === undefined) this.call.write({ content }, onSent);
  }

  /** Gives the cause of the first closing. */
  close(cause: Error): Error {
    if (this.cause) return this.cause;
    this.cause = cause;
    this.interruptRead?.(undefined);
    this.hangUp(cause);
    return cause;
  }
}

function decodeFrame(frame: Buffer): FrameContent {
  let content: LinkFrame['content'];
  try {
    content = LinkFrame.decode(frame).content;
  } catch {
    throw new PeerFault('malformed', 'a frame that is not a LinkFrame');
  }
  if (content === undefined) throw new PeerFault('malformed', 'a frame with no content');
  return content;
}

function causeOf(error: ServiceError): Error {
  return error.code === status.RESOURCE_EXHAUSTED
    ? new PeerFault('oversized', error.details)
    : error;
}
