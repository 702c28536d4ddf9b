import { once } from 'node:events';
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type {
  SoracloudRequestHead,
  SoracloudRequestPiece,
  SoracloudResponseHead,
  SoracloudResponsePiece,
  SoracloudService,
} from '@iroha-ts/contracts';
import { type AppRoute, READ_SIGNATURE_PARAMETER } from '@iroha-ts/model';
import { HttpError, type RpcClient } from '@iroha-ts/platform';
import type { FastifyRequest } from 'fastify';
import { mediaTypeOf } from '../http/media-types.js';
import { hasBody, requireBodyWithin } from '../http/unparsed-body.js';
import type { ClientIdentity } from '../limits/client-identity.js';
import { Pace } from '../limits/pace.js';
import { refusalOfPlane } from '../planes/plane-refusals.js';
import type { SiteCall } from '../soradns/sites.js';
import type { AppPath } from './app-path.js';
import type { HostedSlots } from './hosted-slots.js';
import { badAnswer, type Mount, requestHeaders, responseHeaders } from './proxy-headers.js';
import type { HostedSettings } from './settings.js';

export interface HostedModules {
  /** Undefined if the plane is off. */
  readonly rpc: RpcClient<typeof SoracloudService> | undefined;
  readonly clients: ClientIdentity;
  readonly slots: HostedSlots;
  readonly settings: HostedSettings;
  readonly draining: AbortSignal;
}

const MAX_PIECE_BYTES = 64 * 1024;
const NOTHING = new Uint8Array();

/** Passes a request to this peer's `soracloud`, and its answer back, as each arrives. */
export class HostedProxy {
  private readonly eventStreams = new Set<ServerResponse>();

  constructor(private readonly modules: HostedModules) {
    // They never end, and their clients connect again by themselves.
    modules.draining.addEventListener('abort', () => {
      for (const response of this.eventStreams) response.destroy();
    });
  }

  /** A failure is thrown until the head has been sent. A later one cuts the connection. */
  async serve(call: SiteCall, route: AppRoute, path: AppPath): Promise<void> {
    const { rpc, clients, slots, settings } = this.modules;
    const { request, reply } = call;
    if (!rpc) {
      const message = 'this peer does not run the soracloud plane; ask a peer that does';
      throw new HttpError(501, 'plane_disabled', message, { plane: 'soracloud' });
    }
    requireBodyWithin(request.headers['content-length'], settings.max_body_bytes);
    const head = this.headOf(call, route, path);
    const release = slots.take(route.service_name, clients.keyOf(request.raw));
    const gone = new AbortController();
    const { signal } = gone;
    const leave = (): void => gone.abort();
    // A response that waits behind a pipelined one is not told when its socket closes.
    request.socket.once('close', leave);
    if (request.socket.destroyed) leave();
    try {
      const pieces = requestPieces(head, request, settings.max_body_bytes);
      await this.relay(rpc.exchange(pieces, { signal }), call, signal);
    } catch (error) {
      if (reply.raw.writableEnded) return;
      if (!reply.raw.headersSent && !request.socket.destroyed) throw refusalOfPlane(error);
      reply.hijack().raw.destroy();
    } finally {
      request.socket.off('close', leave);
      this.eventStreams.delete(reply.raw);
      release();
    }
  }

  private headOf(call: SiteCall, route: AppRoute, path: AppPath): SoracloudRequestHead {
    const { raw, headers, method, url } = call.request;
    const visitor = this.modules.clients.visitorOf(raw);
    return {
      service: route.service_name,
      version: route.service_version,
      method,
      target: path.encoded + queryWithoutSignature(url),
      headers: requestHeaders(raw.rawHeaders, headers.host ?? '', visitor, mountOf(call)),
      hasBody: hasBody(call.request),
    };
  }

  private async relay(
    answer: AsyncIterable<SoracloudResponsePiece>,
    call: SiteCall,
    signal: AbortSignal,
  ): Promise<void> {
    const { raw } = call.reply;
    let leftBytes = Infinity;
    for await (const { head, data } of answer) {
      if (head) leftBytes = this.sendHead(head, call);
      if (data.length > 0 && !raw.writableEnded) {
        if (!raw.headersSent) throw badAnswer('a body before its head');
        leftBytes -= data.length;
        if (!raw.write(data) && leftBytes > 0) await once(raw, 'drain', { signal });
      }
      // A client that has the whole answer may leave before the call ends.
      if (leftBytes === 0) raw.end();
    }
    if (!raw.headersSent) throw badAnswer('nothing');
    raw.end();
  }

  /** Gives the length of the body, or Infinity if it is not stated. */
  private sendHead({ status, headers }: SoracloudResponseHead, call: SiteCall): number {
    if (status < 200 || status > 599) throw badAnswer(`the status ${status}`);
    const sent = responseHeaders(headers, mountOf(call));
    const { raw } = call.reply.hijack();
    // What Torii has set stands, but a browser enforces every content policy that it is given.
    for (const [name, value] of Object.entries(call.reply.getHeaders())) {
      const own = name === 'content-security-policy' ? (sent.get(name) ?? []) : [];
      sent.set(name, [...own, ...[value ?? []].flat().map(String)]);
    }
    if (mediaTypeOf(sent.get('content-type')?.[0] ?? '') === 'text/event-stream') {
      sent.set('x-accel-buffering', ['no']);
      this.eventStreams.add(raw);
    }
    // Another peer wrote this answer. Bytes beyond its length would pass for the next response.
    raw.strictContentLength = true;
    raw.writeHead(status, Object.fromEntries(sent) as OutgoingHttpHeaders);
    raw.flushHeaders();
    raw.setTimeout(this.modules.settings.idle_timeout_ms, () => raw.destroy());
    const isEmpty = call.request.method === 'HEAD' || status === 204 || status === 304;
    return isEmpty ? 0 : Number(sent.get('content-length') ?? Infinity);
  }
}

function mountOf({ site: { name }, isSandboxed }: SiteCall): Mount {
  return { name, prefix: isSandboxed ? `/soradns/${name}` : undefined };
}

/** With its question mark. A service could use a read signature again. */
function queryWithoutSignature(url: string): string {
  const start = url.indexOf('?');
  if (start < 0) return '';
  const pairs = url.slice(start + 1).split('&');
  const kept = pairs.filter((pair) => !new URLSearchParams(pair).has(READ_SIGNATURE_PARAMETER));
  return kept.length === 0 ? '' : `?${kept.join('&')}`;
}

async function* requestPieces(
  head: SoracloudRequestHead,
  request: FastifyRequest,
  maxBytes: number,
): AsyncGenerator<SoracloudRequestPiece> {
  yield { head, data: NOTHING };
  if (!head.hasBody) return;
  // A private chain's guard has read the body already, since the signature covers it.
  const body = request.body instanceof Uint8Array ? [request.body] : new Pace(request.raw).pieces();
  let length = 0;
  for await (const piece of body) {
    requireBodyWithin((length += piece.length), maxBytes);
    for (let start = 0; start < piece.length; start += MAX_PIECE_BYTES) {
      yield { head: undefined, data: piece.subarray(start, start + MAX_PIECE_BYTES) };
    }
  }
}
