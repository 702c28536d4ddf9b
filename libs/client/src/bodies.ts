// The bodies of requests and answers, as streams.
import { ClientError } from './errors.js';

export function streamOf(pieces: AsyncIterable<Uint8Array>): ReadableStream<Uint8Array> {
  const source = pieces[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const next = await source.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    async cancel() {
      await source.return?.();
    },
  });
}

/** Its body fails once it is longer than `maxBytes`. */
export function limited(response: Response, maxBytes: number | undefined): Response {
  if (maxBytes === undefined || !response.body) return response;
  let length = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, controller) {
      length += piece.length;
      if (length > maxBytes) {
        throw new ClientError('bad_response', `${response.url} sent more than ${maxBytes} bytes`);
      }
      controller.enqueue(piece);
    },
  });
  return new Response(response.body.pipeThrough(counter), response);
}
