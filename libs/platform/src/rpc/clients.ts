import {
  type ChannelOptions,
  Client,
  credentials,
  type MethodDefinition,
  type ServiceDefinition,
} from '@grpc/grpc-js';
import { ExecutorService, KuraService, SumeragiService } from '@iroha-ts/contracts';
import { type Address, formatAddress } from '../config/address.js';
import { bearerMetadata } from './bearer-token.js';
import {
  type Callee,
  type CallOptions,
  downloadCall,
  type Requests,
  twoWayCall,
  unaryCall,
  uploadCall,
} from './calls.js';
import { CLIENT_OPTIONS } from './channel-options.js';

export type { CallOptions, Requests } from './calls.js';

type ClientMethod<Method> =
  Method extends MethodDefinition<infer Request, infer Response>
    ? Method extends { readonly requestStream: true }
      ? Method extends { readonly responseStream: true }
        ? (requests: Requests<Request>, options?: CallOptions) => AsyncGenerator<Response, void>
        : (requests: Requests<Request>, options?: CallOptions) => Promise<Response>
      : Method extends { readonly responseStream: true }
        ? (request: Request, options?: CallOptions) => AsyncGenerator<Response, void>
        : (request: Request, options?: CallOptions) => Promise<Response>
    : never;

/** A method for each call of a contract. Either side may be a stream. They fail with `RpcError`. */
export type RpcClient<Definition> = {
  readonly [Name in keyof Definition]: ClientMethod<Definition[Name]>;
} & { close(): void };

export type KuraRpc = RpcClient<typeof KuraService>;
export type ExecutorRpc = RpcClient<typeof ExecutorService>;
export type SumeragiRpc = RpcClient<typeof SumeragiService>;

export function connectKura(endpoint: Address, token: string): KuraRpc {
  return connectService('kura', KuraService, endpoint, token);
}

export function connectExecutor(endpoint: Address, token: string): ExecutorRpc {
  return connectService('executor', ExecutorService, endpoint, token);
}

export function connectSumeragi(endpoint: Address, token: string): SumeragiRpc {
  return connectService('sumeragi', SumeragiService, endpoint, token);
}

/** Connects at the first call, and again whenever the connection is lost. */
export function connectService<Definition extends ServiceDefinition>(
  service: string,
  definition: Definition,
  endpoint: Address,
  token: string,
  channel: ChannelOptions = {},
): RpcClient<Definition> {
  const target = `dns:${formatAddress(endpoint)}`;
  const client = new Client(target, credentials.createInsecure(), {
    ...CLIENT_OPTIONS,
    ...channel,
  });
  const metadata: Callee['metadata'] = (waitForReady) => bearerMetadata(token, waitForReady);
  return clientOver({ service, client, metadata }, definition);
}

/** The methods of a contract over a channel that the caller has set up. */
export function clientOver<Definition extends ServiceDefinition>(
  channel: Omit<Callee, 'method'>,
  definition: Definition,
): RpcClient<Definition> {
  const methods = Object.entries<Callee['method']>(definition).map(([name, method]) => [
    name,
    methodOf({ ...channel, method }),
  ]);
  const close = (): void => channel.client.close();
  return { ...Object.fromEntries(methods), close } as RpcClient<Definition>;
}

function methodOf(callee: Callee): (request: never, options?: CallOptions) => unknown {
  const { requestStream, responseStream } = callee.method;
  if (requestStream) {
    const call = responseStream ? twoWayCall : uploadCall;
    return (requests, options) => call(callee, requests, options);
  }
  if (responseStream) return (request, options) => downloadCall(callee, request, options);
  return (request, options) => unaryCall(callee, request, options);
}
