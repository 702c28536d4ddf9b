import type { ServerResponse } from 'node:http';
import { type Readable, Transform } from 'node:stream';
import { HttpError } from '@iroha-ts/platform';
import type { FastifyInstance } from 'fastify';

/** Bodies this small skip the budget, so slow uploads of large ones cannot shut out transfers. */
const SMALL_BODY_BYTES = 64 * 1024;
const BUDGET_BYTES = 128 * 1024 * 1024;

/** Bounds the memory of request bodies, each held until its response is over. */
export class BodyBudget {
  private reservedBytes = 0;

  constructor(private readonly budgetBytes = BUDGET_BYTES) {}

  /** A body of stated length is judged before it is read, and any other as it arrives. */
  guard(app: FastifyInstance): void {
    app.addHook('preParsing', (request, reply, payload, done) => {
      const { 'content-length': length, 'transfer-encoding': chunked } = request.headers;
      const isPost = request.method === 'POST';
      if (isPost && chunked !== undefined) {
        done(null, this.metered(payload, reply.raw));
        return;
      }
      const bytes = isPost ? Number(length ?? 0) : 0;
      // One that is over the route's limit is about to be refused for that, unread.
      const isFree = bytes <= SMALL_BODY_BYTES || bytes > request.routeOptions.bodyLimit;
      done(isFree ? null : this.share(reply.raw)(bytes), payload);
    });
  }

  /** Gives the function that raises one request's share to a size, or gives the refusal. */
  share(response: ServerResponse): (bytes: number) => HttpError | null {
    let heldBytes = 0;
    let isOver = response.closed;
    response.once('close', () => {
      this.reservedBytes -= heldBytes;
      isOver = true;
    });
    return (bytes) => {
      if (isOver || bytes <= SMALL_BODY_BYTES) return null;
      if (this.reservedBytes + bytes - heldBytes > this.budgetBytes) {
        const message = 'too many large requests are being received; try again shortly';
        return new HttpError(429, 'too_many_requests', message, {}, { 'retry-after': '1' });
      }
      this.reservedBytes += bytes - heldBytes;
      heldBytes = bytes;
      return null;
    };
  }

  private metered(body: Readable, response: ServerResponse): Readable {
    const raiseTo = this.share(response);
    let receivedBytes = 0;
    const meter = new Transform({
      transform: (chunk: Buffer, _encoding, next) =>
        next(raiseTo((receivedBytes += chunk.length)), chunk),
    });
    // The parser reports errors while it listens. After a refusal nobody does.
    meter.on('error', () => undefined);
    body.on('error', (error) => meter.destroy(error));
    // What a refusal left unread is discarded, or the connection would stall.
    response.once('close', () => body.unpipe(meter).resume());
    return body.pipe(meter);
  }
}
