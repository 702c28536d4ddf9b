import { encodeUtf8, quote, toBase64 } from '@iroha-ts/codec';
import { ClientError, ToriiError } from './errors.js';

export interface TransportOptions {
  /** Such as `http://127.0.0.1:8180`. A path is kept, for a Torii behind a proxy. */
  readonly toriiUrl: string;
  /** Default: 10 seconds. */
  readonly requestTimeoutMs?: number;
  /** For a proxy in front of Torii. */
  readonly basicAuth?: { readonly login: string; readonly password: string };
}

export interface ToriiRequest {
  readonly query?: Readonly<Record<string, string | number | undefined>>;
  /** Makes it a POST. */
  readonly body?: { readonly type: string; readonly content: Uint8Array | string };
  /** How long Torii may hold its answer back, beyond the request timeout. */
  readonly waitMs?: number;
  readonly signal?: AbortSignal;
}

const DEFAULT_REQUEST_TIMEOUT_MS = 10_000;
const NEVER_CONNECTED: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'connection refused',
  ENOTFOUND: 'unknown host',
  EAI_AGAIN: 'unknown host',
};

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

function refusal(response: Response, text: string, origin: string): ToriiError {
  const seconds = Number(response.headers.get('retry-after') ?? NaN);
  const retryAfterMs = seconds >= 0 ? seconds * 1000 : undefined;
  try {
    const { code, message, ...details } = JSON.parse(text) as Record<string, unknown>;
    if (typeof code === 'string' && typeof message === 'string') {
      return new ToriiError(response.status, code, message, details, retryAfterMs);
    }
  } catch {
    // A proxy's page, described below.
  }
  const message = `${origin} answered with HTTP ${response.status}`;
  return new ToriiError(response.status, 'http_error', message, {}, retryAfterMs);
}

/** One HTTP exchange with Torii at a time, with every failure given a code. */
export class Transport {
  readonly baseUrl: URL;
  private readonly timeoutMs: number;
  private readonly headers: Record<string, string> = { accept: 'application/json' };

  constructor({ toriiUrl, requestTimeoutMs, basicAuth }: TransportOptions) {
    this.baseUrl = parseBaseUrl(toriiUrl);
    this.timeoutMs = requestTimeoutMs ?? DEFAULT_REQUEST_TIMEOUT_MS;
    if (basicAuth) {
      const credentials = encodeUtf8(`${basicAuth.login}:${basicAuth.password}`);
      this.headers.authorization = `Basic ${toBase64(credentials)}`;
    }
  }

  /** Resolves to the text of a successful answer. */
  async send(path: string, { query, body, waitMs, signal }: ToriiRequest = {}): Promise<string> {
    const url = new URL(path, this.baseUrl);
    const parameters: ToriiRequest['query'] = { ...query, wait_ms: waitMs };
    for (const [name, value] of Object.entries(parameters)) {
      if (value !== undefined) url.searchParams.set(name, String(value));
    }
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const timer = setTimeout(abort, this.timeoutMs + (waitMs ?? 0));
    signal?.addEventListener('abort', abort);
    let response: Response;
    let text: string;
    try {
      signal?.throwIfAborted();
      response = await fetch(url, {
        method: body ? 'POST' : 'GET',
        headers: body ? { ...this.headers, 'content-type': body.type } : this.headers,
        body: body?.content,
        signal: controller.signal,
      });
      text = await response.text();
    } catch (error) {
      signal?.throwIfAborted();
      throw this.connectionFailure(error, controller.signal.aborted);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
    if (!response.ok) throw refusal(response, text, url.origin);
    return text;
  }

  private connectionFailure(error: unknown, timedOut: boolean): ClientError {
    const { message, cause } = error as Error & { cause?: { code?: string; message?: string } };
    const torii = `Torii at ${this.baseUrl.href}`;
    const refused = NEVER_CONNECTED[cause?.code ?? ''];
    if (refused) return new ClientError('unreachable', `cannot reach ${torii}: ${refused}`);
    const reason = timedOut ? 'the request timed out' : (cause?.message ?? message);
    return new ClientError('no_answer', `no answer from ${torii}: ${reason}`, {}, { cause: error });
  }
}
