// The four kinds of call, as a client makes them.
import type { Writable } from 'node:stream';
import type {
  Client,
  ClientReadableStream,
  Metadata,
  MethodDefinition,
  ServiceError,
} from '@grpc/grpc-js';
import { END_OF_REQUESTS } from './end-of-requests.js';
import { fromGrpcStatus, unavailable } from './rpc-error.js';
import { writeInTurn } from './write-in-turn.js';

export interface CallOptions {
  /**
   * 30 s by default. A call that runs out of time fails as `service_unavailable`. For a stream it
   * is the longest silence.
   */
  readonly timeoutMs?: number;
  /** Cancels the call, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Waits for a connection until the deadline. By default a call without one fails at once. */
  readonly waitForReady?: boolean;
}

export type Requests<Request> = AsyncIterable<Request> | Iterable<Request>;

/** One method of one service, at the far end of a channel. */
export interface Callee {
  readonly service: string;
  readonly client: Client;
  readonly method: MethodDefinition<unknown, unknown>;
  readonly metadata: (waitForReady?: boolean) => Metadata;
}

const DEFAULT_TIMEOUT_MS = 30_000;

export function unaryCall(
  { service, client, method, metadata }: Callee,
  request: unknown,
  { timeoutMs = DEFAULT_TIMEOUT_MS, signal, waitForReady }: CallOptions = {},
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const cancel = (): void => call.cancel();
    const call = client.makeUnaryRequest(
      method.path,
      method.requestSerialize,
      method.responseDeserialize,
      request,
      metadata(waitForReady),
      { deadline: Date.now() + timeoutMs },
      (error, response) => {
        signal?.removeEventListener('abort', cancel);
        if (!error) resolve(response);
        else reject(signal?.aborted ? (signal.reason as Error) : fromGrpcStatus(service, error));
      },
    );
    signal?.addEventListener('abort', cancel);
  });
}

/** The call begins at the first read, and is cancelled if the reader leaves early. */
export async function* downloadCall(
  { service, client, method, metadata }: Callee,
  request: unknown,
  options: CallOptions = {},
): AsyncGenerator {
  options.signal?.throwIfAborted();
  const { path, requestSerialize, responseDeserialize } = method;
  const headers = metadata(options.waitForReady);
  const call = client.makeServerStreamRequest(
    path,
    requestSerialize,
    responseDeserialize,
    request,
    headers,
  );
  yield* responsesOf(call, new CallWatch(service, call, options));
}

/** As a download, while `requests` are sent. Only responses break a silence. */
export async function* twoWayCall(
  { service, client, method, metadata }: Callee,
  requests: Requests<unknown>,
  options: CallOptions = {},
): AsyncGenerator {
  options.signal?.throwIfAborted();
  const call = client.makeBidiStreamRequest(
    method.path,
    serializerOf(method),
    method.responseDeserialize,
    metadata(options.waitForReady),
  );
  const ended = new AbortController();
  const watch = new CallWatch(service, call, options);
  sendAll(call, requests, ended.signal).catch((error: unknown) => watch.fail(error));
  try {
    yield* responsesOf(call, watch);
  } finally {
    ended.abort();
  }
}

async function* responsesOf(call: ClientReadableStream<unknown>, watch: CallWatch): AsyncGenerator {
  // Cancelling raises an error too, when nobody reads any more.
  call.on('error', () => undefined);
  try {
    for await (const response of call) {
      // A slow reader is not the server's silence.
      watch.pause();
      yield response;
      watch.restart();
    }
  } catch (error) {
    throw watch.explain(error as ServiceError);
  } finally {
    watch.end();
  }
}

/** If `requests` throws, so does this, and the server's reading of them fails. */
export function uploadCall(
  { service, client, method, metadata }: Callee,
  requests: Requests<unknown>,
  options: CallOptions = {},
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    options.signal?.throwIfAborted();
    const ended = new AbortController();
    const call = client.makeClientStreamRequest(
      method.path,
      serializerOf(method),
      method.responseDeserialize,
      metadata(options.waitForReady),
      (error, response) => {
        if (error) reject(watch.explain(error));
        else resolve(response);
        ended.abort();
        watch.end();
      },
    );
    call.on('error', (error) => watch.fail(error));
    const watch = new CallWatch(service, call, options);
    sendAll(call, requests, ended.signal, () => watch.restart()).catch((error: unknown) =>
      watch.fail(error),
    );
  });
}

function serializerOf(method: Callee['method']): (request: unknown) => Buffer {
  return (request) =>
    request === END_OF_REQUESTS ? END_OF_REQUESTS : method.requestSerialize(request);
}

async function sendAll(
  call: Writable,
  requests: Requests<unknown>,
  ended: AbortSignal,
  onSent?: () => void,
): Promise<void> {
  for await (const request of requests) {
    if (!(await writeInTurn(call, request, ended))) return;
    onSent?.();
  }
  if (!ended.aborted) call.end(END_OF_REQUESTS);
}

/** Cancels a stream on a silence or an abort, and remembers why. */
class CallWatch {
  private timer: NodeJS.Timeout | undefined;
  private cause: Error | undefined;
  private hasEnded = false;
  private readonly abort = (): void => this.fail(this.options.signal?.reason);

  constructor(
    private readonly service: string,
    private readonly call: { cancel(): void },
    private readonly options: CallOptions,
  ) {
    options.signal?.addEventListener('abort', this.abort);
    this.restart();
  }

  restart(): void {
    this.pause();
    if (this.hasEnded) return;
    const { timeoutMs = DEFAULT_TIMEOUT_MS } = this.options;
    const giveUp = (): void => this.fail(unavailable(this.service, `silent for ${timeoutMs} ms`));
    this.timer = setTimeout(giveUp, timeoutMs);
  }

  pause(): void {
    clearTimeout(this.timer);
  }

  fail(cause: unknown): void {
    this.cause ??= cause as Error;
    this.end();
  }

  explain(error: ServiceError): Error {
    return this.cause ?? fromGrpcStatus(this.service, error);
  }

  end(): void {
    this.hasEnded = true;
    this.pause();
    this.options.signal?.removeEventListener('abort', this.abort);
    this.call.cancel();
  }
}
