import {
  encodeUtf8,
  type JsonContext,
  parseJson,
  quote,
  toBase64,
  type Type,
} from '@iroha-ts/codec';
import {
  ACCESS_HEADER,
  DEFAULT_CHAIN_DISCRIMINANT,
  HEIGHT_HEADER,
  READ_SIGNATURE_HEADER,
  type ReadRequest,
} from '@iroha-ts/model';
import { Backoff } from './backoff.js';
import { limited, streamOf } from './bodies.js';
import { ClientError, isTransient, ToriiError } from './errors.js';
import { connectionFailure, refusal } from './refusal.js';

export interface TransportOptions {
  /** Such as `http://127.0.0.1:8180`. A path is kept, for a Torii behind a proxy. */
  readonly toriiUrl: string;
  /** The network's number in account addresses. */
  readonly chainDiscriminant?: number;
  /** Default: 10 seconds. */
  readonly requestTimeoutMs?: number;
  /**
   * How often a read is tried again after a transient failure. No try starts later than
   * `requestTimeoutMs` after the first. Default: 4.
   */
  readonly readRetries?: number;
  /** For a proxy in front of Torii. */
  readonly basicAuth?: { readonly login: string; readonly password: string };
  /** Signs a request, once the chain proves to be private. `readSigner` makes one. */
  readonly signRead?: (request: ReadRequest) => string;
}

export interface ReadOptions {
  readonly signal?: AbortSignal;
  /** Reads a state no older than this. Default: the greatest height that the client has seen. */
  readonly minHeight?: number;
}

type QueryValue = string | number | boolean | readonly string[] | undefined;

export interface ToriiRequest extends ReadOptions {
  readonly query?: Readonly<Record<string, QueryValue>>;
  /** Makes it a POST. */
  readonly body?: { readonly type: string; readonly content: Uint8Array | string };
  /** Makes it a PUT. A signature does not cover these bytes. */
  readonly upload?: {
    readonly type: string;
    readonly content: Uint8Array | AsyncIterable<Uint8Array>;
  };
  /** In lower case. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Never tried again here: it changes something, or its caller has a better way. */
  readonly once?: boolean;
  /** For a route that is open on a private chain too. */
  readonly unsigned?: boolean;
  /** How long Torii may hold its answer back, beyond the request timeout. */
  readonly waitMs?: number;
  /** Added to the request timeout, for a route that has much to do. */
  readonly extraTimeMs?: number;
  /** A longer answer is cut off, and fails. For a peer that is not trusted. */
  readonly maxBytes?: number;
  /** Statuses beyond 2xx whose body is an answer, and no refusal. */
  readonly answers?: readonly number[];
}

const DEFAULT_REQUEST_TIMEOUT_MS = 10_000;
const DEFAULT_READ_RETRIES = 4;

function parseBaseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.username || url?.password) {
    throw new ClientError('bad_option', "Torii's URL cannot hold a login; use basic auth");
  }
  if (url === undefined || !['http:', 'https:'].includes(url.protocol)) {
    const message = `expected Torii's URL, such as http://127.0.0.1:8180, not ${quote(text)}`;
    throw new ClientError('bad_option', message);
  }
  if (!url.pathname.endsWith('/')) url.pathname += '/';
  return url;
}

/** HTTP exchanges with one Torii. A path has no slash in front. */
export class Transport {
  readonly baseUrl: URL;
  readonly context: JsonContext;
  /** The greatest height that an answer has shown to be readable. */
  height = 0;
  private readonly headers: Record<string, string> = { accept: 'application/json' };
  private readonly timeoutMs: number;
  private isPrivate = false;

  constructor(private readonly options: TransportOptions) {
    const { toriiUrl, chainDiscriminant = DEFAULT_CHAIN_DISCRIMINANT, basicAuth } = options;
    this.baseUrl = parseBaseUrl(toriiUrl.trim());
    this.context = { chainDiscriminant };
    this.timeoutMs = options.requestTimeoutMs ?? DEFAULT_REQUEST_TIMEOUT_MS;
    if (basicAuth) {
      const credentials = encodeUtf8(`${basicAuth.login}:${basicAuth.password}`);
      this.headers.authorization = `Basic ${toBase64(credentials)}`;
    }
  }

  /** Resolves to the text of a successful answer. */
  send(path: string, request: ToriiRequest = {}): Promise<string> {
    return this.exchange(path, request, (response) => response.text());
  }

  async bytes(path: string, request: ToriiRequest = {}): Promise<Uint8Array> {
    return new Uint8Array(await this.exchange(path, request, (response) => response.arrayBuffer()));
  }

  /** A typed answer, from a state no older than any that this client has seen. */
  async read<Reply>(path: string, type: Type<Reply>, request: ToriiRequest = {}): Promise<Reply> {
    const text = await this.send(path, { ...request, minHeight: request.minHeight ?? this.height });
    return this.decode(type, text);
  }

  /** The body as it arrives. Only the wait for its start is timed. Ending the loop closes it. */
  async *stream(path: string, request: ToriiRequest = {}): AsyncGenerator<Uint8Array, void> {
    const { signal } = request;
    const body = await this.exchange(path, request, (response) => Promise.resolve(response.body));
    if (!body) throw this.badResponse();
    const reader = (body as ReadableStream<Uint8Array>).getReader();
    const close = (): void => void reader.cancel().catch(() => undefined);
    signal?.addEventListener('abort', close);
    try {
      for (;;) {
        signal?.throwIfAborted();
        const { done, value } = await reader.read().catch((error: unknown) => {
          throw connectionFailure(error, this.baseUrl, false);
        });
        signal?.throwIfAborted();
        if (done) return;
        yield value;
      }
    } finally {
      signal?.removeEventListener('abort', close);
      close();
    }
  }

  noteHeight(height: number | undefined): void {
    if (Number.isSafeInteger(height)) this.height = Math.max(this.height, height ?? 0);
  }

  /** Fields that this release does not know are left out, so a newer peer can be read. */
  decode<Reply>(type: Type<Reply>, text: string): Reply {
    return this.parse(() => parseJson(type, text, { ...this.context, skipsUnknownFields: true }));
  }

  /** Runs a parser of an answer. Whatever it throws becomes `bad_response`. */
  parse<Reply>(parse: () => Reply): Reply {
    try {
      const reply = parse();
      if (typeof reply === 'object' && reply !== null) return reply;
    } catch (cause) {
      throw this.badResponse(cause);
    }
    throw this.badResponse();
  }

  badResponse(cause?: unknown): ClientError {
    const reason = cause instanceof Error ? `: ${cause.message}` : '';
    const message = `${this.baseUrl.href} does not answer as Torii does${reason}`;
    return new ClientError('bad_response', message, {}, { cause });
  }

  private async exchange<Content>(
    path: string,
    request: ToriiRequest,
    take: (response: Response) => Promise<Content>,
  ): Promise<Content> {
    const { readRetries = DEFAULT_READ_RETRIES } = this.options;
    const retries = request.once || request.upload ? 0 : readRetries;
    const lastStartMs = performance.now() + this.timeoutMs;
    const backoff = new Backoff();
    for (let retried = 0; ; retried++) {
      try {
        return await this.signedAttempt(path, request, take);
      } catch (error) {
        if (retried >= retries || !isTransient(error) || request.signal?.aborted) throw error;
        if (performance.now() + backoff.nextPauseMs(error) > lastStartMs) throw error;
        await backoff.pause(error, request.signal);
      }
    }
  }

  /** The first request to a private chain is refused, and that is how the client learns to sign. */
  private async signedAttempt<Content>(
    path: string,
    request: ToriiRequest,
    take: (response: Response) => Promise<Content>,
  ): Promise<Content> {
    const sign = request.unsigned ? undefined : this.options.signRead;
    if (sign && !this.isPrivate) {
      try {
        return await this.attempt(path, request, take, undefined);
      } catch (error) {
        if (!(error instanceof ToriiError) || error.code !== 'signature_required') throw error;
      }
    }
    return this.attempt(path, request, take, sign);
  }

  private async attempt<Content>(
    path: string,
    request: ToriiRequest,
    take: (response: Response) => Promise<Content>,
    sign: TransportOptions['signRead'],
  ): Promise<Content> {
    const { waitMs = 0, extraTimeMs = 0, signal } = request;
    const [url, init] = this.prepare(path, request, sign);
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const timer = setTimeout(abort, this.timeoutMs + waitMs + extraTimeMs);
    signal?.addEventListener('abort', abort);
    let refused: ToriiError;
    try {
      signal?.throwIfAborted();
      const sent = await fetch(url, { ...init, signal: controller.signal });
      const response = limited(sent, request.maxBytes);
      this.isPrivate ||= response.headers.get(ACCESS_HEADER) === 'private';
      this.noteHeight(Number(response.headers.get(HEIGHT_HEADER)));
      if (response.ok || request.answers?.includes(response.status)) return await take(response);
      refused = refusal(response, await response.text(), url.origin);
    } catch (error) {
      signal?.throwIfAborted();
      throw connectionFailure(error, this.baseUrl, controller.signal.aborted);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
    throw refused;
  }

  private prepare(
    path: string,
    { query, body, upload, headers: extra, waitMs, minHeight = 0 }: ToriiRequest,
    sign: TransportOptions['signRead'],
  ): [URL, RequestInit] {
    const url = new URL(path, this.baseUrl);
    const min_height = minHeight > 0 ? minHeight : undefined;
    const parameters: ToriiRequest['query'] = { ...query, wait_ms: waitMs, min_height };
    for (const [name, values] of Object.entries(parameters)) {
      for (const value of [values ?? []].flat()) url.searchParams.append(name, String(value));
    }
    const method = upload ? 'PUT' : body ? 'POST' : 'GET';
    const headers = { ...this.headers, ...extra };
    if (body) headers['content-type'] = body.type;
    if (sign) {
      const content = typeof body?.content === 'string' ? encodeUtf8(body.content) : body?.content;
      const target = url.pathname.slice(this.baseUrl.pathname.length - 1) + url.search;
      headers[READ_SIGNATURE_HEADER] = sign({ method, target, body: content });
    }
    if (!upload) return [url, { method, headers, body: body?.content }];
    headers['content-type'] = upload.type;
    const content =
      upload.content instanceof Uint8Array ? upload.content : streamOf(upload.content);
    // To be able to follow a redirect, fetch would keep a copy of all that it has sent.
    return [
      url,
      { method, headers, body: content, duplex: 'half', redirect: 'error', window: null },
    ];
  }
}
