import type { OutgoingHttpHeaders } from 'node:http';
import type { SorafsEntry, SorafsService } from '@iroha-ts/contracts';
import { HttpError, type RpcClient } from '@iroha-ts/platform';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { refusalOfPlane } from '../planes/plane-refusals.js';
import { type ByteRange, isUnchanged, namesIn, rangeOf } from './content-request.js';
import { contentTypeOf } from './content-types.js';
import { sendPieces } from './send-pieces.js';

export type SorafsRpc = RpcClient<typeof SorafsService>;

export interface ServeOptions {
  readonly content: { readonly digest: string } | { readonly cid: string };
  /** As in the URL, after the prefix and its slash, and without the query. */
  readonly path: string;
  /** For content on an origin that is not its own. */
  readonly isSandboxed: boolean;
  /** In lower case. They cannot lift the sandbox. */
  readonly headers?: Readonly<Record<string, string>>;
  /** False where the URL may name other content later. */
  readonly isImmutable?: boolean;
}

/** Without `allow-same-origin`, a page gets an origin that matches no other. */
const SANDBOX = 'sandbox allow-scripts allow-forms allow-popups allow-modals allow-downloads';
/** Longer than the service takes to try a few providers that are silent. */
export const READ_CALL = { timeoutMs: 60_000 };
/** A response above this may hold a piece in memory for as long as its client dawdles. */
const SMALL_BYTES = 256 * 1024;
const MAX_LARGE_RESPONSES = 256;

/** Serves the files of pinned content. The service checks each chunk before it hands it over. */
export class Gateway {
  private largeResponses = 0;

  /** Undefined if the plane is off. */
  constructor(private readonly rpc: SorafsRpc | undefined) {}

  /** Sends the reply to a GET or a HEAD, or throws. It does not check who is asking. */
  async serve(request: FastifyRequest, reply: FastifyReply, options: ServeOptions): Promise<void> {
    const { rpc } = this;
    if (!rpc) {
      const message = 'this peer does not run the sorafs plane; ask a peer that does';
      throw new HttpError(501, 'plane_disabled', message, { plane: 'sorafs' });
    }
    try {
      await this.answer(rpc, request, reply, options);
    } catch (error) {
      throw refusalOfPlane(error);
    }
  }

  private async answer(
    rpc: SorafsRpc,
    request: FastifyRequest,
    reply: FastifyReply,
    options: ServeOptions,
  ): Promise<void> {
    const path = namesIn(options.path);
    const entry = await rpc.locate({ digest: '', cid: '', ...options.content, path }, READ_CALL);
    const location = entry.isDirectory ? withSlash(request.url) : undefined;
    if (location)
      return sendPieces(reply, 308, { location, 'cache-control': 'no-cache', 'content-length': 0 });

    const etag = `"${entry.tag}"`;
    const common = { ...policyOf(options), etag, 'x-sorafs-root-cid': entry.rootCid };
    if (isUnchanged(request.headers, etag)) return sendPieces(reply, 304, common);

    const isHead = request.method === 'HEAD';
    const range = isHead ? undefined : rangeOf(request.headers, etag, entry.size);
    const { start, end } = range ?? { start: 0, end: entry.size };
    const headers = {
      ...common,
      'content-type': contentTypeOf(entry.isDirectory ? 'index.html' : (path.at(-1) ?? '')),
      'content-length': end - start,
      'accept-ranges': 'bytes',
      ...(range && { 'content-range': `bytes ${start}-${end - 1}/${entry.size}` }),
    };
    if (isHead) return sendPieces(reply, 200, headers);
    await this.counting(end - start, () =>
      sendPieces(reply, range ? 206 : 200, headers, piecesOf(rpc, entry, { start, end })),
    );
  }

  private async counting(bytes: number, send: () => Promise<void>): Promise<void> {
    if (bytes <= SMALL_BYTES) return send();
    if (this.largeResponses >= MAX_LARGE_RESPONSES) {
      const message = 'too many large files are being sent; try again shortly';
      throw new HttpError(429, 'too_many_requests', message, {}, { 'retry-after': '1' });
    }
    this.largeResponses++;
    await send().finally(() => this.largeResponses--);
  }
}

/** Relative, so that it holds behind a proxy and cannot lead to another host. */
function withSlash(url: string): string | undefined {
  const [path = ''] = url.split('?');
  if (path.endsWith('/')) return undefined;
  return `./${path.slice(path.lastIndexOf('/') + 1)}/${url.slice(path.length)}`;
}

function policyOf(options: ServeOptions): OutgoingHttpHeaders {
  const { isImmutable = true } = options;
  return {
    'cache-control': isImmutable ? 'public, max-age=31536000, immutable' : 'no-cache',
    ...originPolicyOf(options),
    'x-content-type-options': 'nosniff',
  };
}

/** A site's own headers, with those that keep it from acting as Torii's origin. */
export function originPolicyOf({
  isSandboxed,
  headers,
}: Pick<ServeOptions, 'isSandboxed' | 'headers'>): Record<string, string> {
  if (!isSandboxed) return { ...headers };
  const own = headers?.['content-security-policy'];
  // A browser enforces every policy. To a sandboxed page, its own files are on another origin.
  return {
    ...headers,
    'content-security-policy': own === undefined ? SANDBOX : `${SANDBOX}, ${own}`,
    'access-control-allow-origin': '*',
    'x-content-type-options': 'nosniff',
  };
}

/** One call for each piece, so a slow client holds nothing open in the service. */
async function* piecesOf(
  rpc: SorafsRpc,
  { digest, offset }: SorafsEntry,
  range: ByteRange,
): AsyncGenerator<Uint8Array> {
  const end = offset + range.end;
  for (let start = offset + range.start; start < end;) {
    const { data } = await rpc.readPayload({ digest, start, end }, READ_CALL);
    if (data.length === 0) throw new Error(`manifest ${digest} has no byte ${start}`);
    start += data.length;
    yield data;
  }
}
