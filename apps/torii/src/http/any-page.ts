// CORS for what any page may use, since no cookie or other ambient right has a say in it.
import type { FastifyReply } from 'fastify';

const READABLE = {
  'access-control-allow-origin': '*',
  'access-control-expose-headers': '*',
};

const PREFLIGHT = {
  'access-control-allow-methods': '*',
  'access-control-allow-headers': '*',
  'access-control-max-age': '600',
};

/** Lets any page read the answer, or a refusal. True if it was a preflight, and is now answered. */
export function openToAnyPage(reply: FastifyReply): boolean {
  const { method, headers } = reply.request;
  void reply.headers(READABLE);
  if (method !== 'OPTIONS' || !('access-control-request-method' in headers)) return false;
  void reply.status(204).headers(PREFLIGHT).send();
  return true;
}
