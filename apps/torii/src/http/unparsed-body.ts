// Bodies of requests that are answered before Fastify's parsers would run.
import { HttpError } from '@iroha-ts/platform';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { BodyBudget } from '../limits/body-budget.js';
import { piecesOfBody } from '../limits/pace.js';

export function hasBody({ headers }: FastifyRequest): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length'] ?? 0) > 0;
}

export function requireBodyWithin(bytes: number | string | undefined, maxBytes: number): void {
  if (Number(bytes ?? 0) <= maxBytes) return;
  throw new HttpError(413, 'too_large', `the body is over this route's limit of ${maxBytes} bytes`);
}

/** Leaves it in `request.body`, where a second call finds it. */
export async function readWholeBody(
  { request, raw: response }: FastifyReply,
  maxBytes: number,
  budget: BodyBudget,
): Promise<Uint8Array> {
  if (request.body instanceof Uint8Array) {
    requireBodyWithin(request.body.length, maxBytes);
    return request.body;
  }
  requireBodyWithin(request.headers['content-length'], maxBytes);
  const raiseTo = budget.share(response);
  const pieces: Buffer[] = [];
  let length = 0;
  try {
    for await (const piece of piecesOfBody(request.raw)) {
      requireBodyWithin((length += piece.length), maxBytes);
      const refusal = raiseTo(length);
      if (refusal) throw refusal;
      pieces.push(piece);
    }
  } catch (error) {
    if (error instanceof HttpError) throw error;
    throw new HttpError(400, 'bad_request', 'the connection ended within the body');
  }
  return (request.body = Buffer.concat(pieces));
}
