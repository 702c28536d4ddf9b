// Gives every way in which an exchange with Torii can fail a code.
import { ClientError, ToriiError } from './errors.js';

const NEVER_CONNECTED: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'connection refused',
  ENOTFOUND: 'unknown host',
  EAI_AGAIN: 'unknown host',
};

export function refusal(response: Response, text: string, origin: string): ToriiError {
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

export function connectionFailure(error: unknown, baseUrl: URL, timedOut: boolean): ClientError {
  if (error instanceof ClientError) return error;
  const { message, cause } = error as Error & { cause?: { code?: string; message?: string } };
  const torii = `Torii at ${baseUrl.href}`;
  const refused = NEVER_CONNECTED[cause?.code ?? ''];
  if (refused) return new ClientError('unreachable', `cannot reach ${torii}: ${refused}`);
  // A browser tells a page no cause, and a refusal under CORS looks like any other failure.
  const { origin = baseUrl.origin } = globalThis as { origin?: string };
  const hint = origin !== baseUrl.origin ? ` (is ${origin} among its torii.cors_origins?)` : '';
  const reason = timedOut ? 'the request timed out' : (cause?.message ?? message) + hint;
  return new ClientError('no_answer', `no answer from ${torii}: ${reason}`, {}, { cause: error });
}
