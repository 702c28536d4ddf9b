// Serves a contract with plain functions and async iterables, which carry back-pressure.
import type { EventEmitter } from 'node:events';
import {
  type Metadata,
  type MethodDefinition,
  type sendUnaryData,
  type Server,
  type ServerDuplexStream,
  type ServerReadableStream,
  type ServerUnaryCall,
  type ServerWritableStream,
  type ServiceDefinition,
  status,
  type StatusObject,
} from '@grpc/grpc-js';
import type { PublicKey } from '@iroha-ts/crypto';
import type { ServiceContext } from '../host/service.js';
import { END_OF_REQUESTS } from './end-of-requests.js';
import { refusalFor, RpcError, toGrpcStatus } from './rpc-error.js';
import { writeInTurn } from './write-in-turn.js';

export interface Caller {
  /** The peer whose plane calls. Undefined inside a peer. */
  readonly peer: PublicKey | undefined;
  /** Whether that peer is only allowed to read, and is not in the ledger. */
  readonly isObserver: boolean;
}

export interface IncomingCall extends Caller {
  /** Aborts when the call ends, the caller gives up, or the service drains. */
  readonly signal: AbortSignal;
}

type HandlerOf<Method> =
  Method extends MethodDefinition<infer Request, infer Response>
    ? Method extends { readonly requestStream: true }
      ? Method extends { readonly responseStream: true }
        ? (requests: AsyncIterable<Request>, call: IncomingCall) => AsyncIterable<Response>
        : (requests: AsyncIterable<Request>, call: IncomingCall) => Promise<Response>
      : Method extends { readonly responseStream: true }
        ? (request: Request, call: IncomingCall) => AsyncIterable<Response>
        : (request: Request, call: IncomingCall) => Response | Promise<Response>
    : never;

export type Handlers<Definition> = {
  readonly [Name in keyof Definition]: HandlerOf<Definition[Name]>;
};

export interface Implementation {
  readonly definition: ServiceDefinition;
  readonly handlers: object;
}

/** `handlers` may be an instance of a class. */
export function implement<Definition extends ServiceDefinition>(
  definition: Definition,
  handlers: Handlers<Definition>,
): Implementation {
  return { definition, handlers };
}

export interface Serving {
  readonly context: Pick<ServiceContext, 'name' | 'log' | 'signal'>;
  /** Reads what an interceptor has found out of the caller. */
  readonly callerOf?: (metadata: Metadata) => Caller;
}

type Method = MethodDefinition<unknown, unknown>;
type Handler = (input: unknown, call: IncomingCall) => unknown;
type Unary = ServerUnaryCall<unknown, unknown>;
type Upload = ServerReadableStream<unknown, unknown>;
type Download = ServerWritableStream<unknown, unknown> | ServerDuplexStream<unknown, unknown>;

const OWN_PEER: Caller = { peer: undefined, isObserver: false };
const CANCELLED = new RpcError(status.CANCELLED, 'call_cancelled', 'the caller gave up');

export function addHandlers(server: Server, served: Implementation, serving: Serving): void {
  const handlers = served.handlers as Record<string, Handler | undefined>;
  for (const [name, method] of Object.entries<Method>(served.definition)) {
    const handler = handlers[name]?.bind(handlers);
    if (!handler) throw new Error(`${method.path} has no handler`);
    const handle = method.responseStream
      ? (call: Download): void => download(call, handler, serving)
      : (call: Unary | Upload, answer: sendUnaryData<unknown>): void => {
          attend(call, serving, answer, async (incoming) =>
            answer(null, await handler(inputOf(call), incoming)),
          );
        };
    server.addService({ handle: method.requestStream ? withEndMark(method) : method }, { handle });
  }
}

function inputOf(call: Unary | Upload | Download): unknown {
  return 'request' in call ? call.request : requestsOf(call);
}

function download(call: Download, handler: Handler, serving: Serving): void {
  // Emitting an error is how a stream sends a status.
  const refuse = (refusal: StatusObject): void => void call.emit('error', refusal);
  attend(call, serving, refuse, async (incoming) => {
    for await (const response of handler(inputOf(call), incoming) as AsyncIterable<unknown>) {
      await writeInTurn(call, response, incoming.signal);
      incoming.signal.throwIfAborted();
    }
    call.end();
  });
}

function attend(
  call: EventEmitter & { readonly metadata: Metadata },
  { context, callerOf }: Serving,
  refuse: (refusal: StatusObject) => void,
  work: (incoming: IncomingCall) => Promise<void>,
): void {
  const ending = new AbortController();
  const { signal } = ending;
  const drain = (): void => ending.abort(context.signal.reason);
  context.signal.addEventListener('abort', drain);
  call.once('cancelled', () => ending.abort(CANCELLED));
  (async () => {
    context.signal.throwIfAborted();
    await work({ signal, ...(callerOf?.(call.metadata) ?? OWN_PEER) });
  })()
    .catch((error: unknown) => {
      refuse(toGrpcStatus(refusalFor(signal.aborted ? signal.reason : error, context)));
    })
    .finally(() => context.signal.removeEventListener('abort', drain));
}

function withEndMark(method: Method): Method {
  const requestDeserialize = (bytes: Buffer): unknown =>
    END_OF_REQUESTS.equals(bytes) ? END_OF_REQUESTS : method.requestDeserialize(bytes);
  return { ...method, requestDeserialize };
}

async function* requestsOf(call: Upload): AsyncGenerator {
  try {
    // Destroying the stream would keep a refusal from being sent.
    for await (const request of call.iterator({ destroyOnReturn: false })) {
      if (request === END_OF_REQUESTS) return;
      yield request;
    }
  } catch {
    // A broken connection ends the requests short, as a cancellation does.
  }
  throw CANCELLED;
}
