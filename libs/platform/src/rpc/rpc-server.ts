import {
  Server,
  ServerCredentials,
  type ServerInterceptor,
  type ServerOptions,
} from '@grpc/grpc-js';
import { Counter } from 'prom-client';
import { type Address, formatAddress } from '../config/address.js';
import { listenError } from '../host/listen-error.js';
import type { ServiceContext } from '../host/service.js';
import { requireBearerToken } from './bearer-token.js';
import { RPC_WINDOW_BYTES, SERVER_OPTIONS } from './channel-options.js';
import { addHandlers, type Implementation, type Serving } from './handlers.js';
import { receiveWindow } from './receive-window.js';

export interface RpcListener extends Serving {
  readonly address: Address;
  /** The setting that holds the address, for the error when it is taken. */
  readonly setting: string;
  readonly implementations: readonly Implementation[];
  readonly options: ServerOptions;
  /** Plain text by default. */
  readonly credentials?: ServerCredentials;
}

/** How long calls in progress may take once the service drains. */
const GRACE_MS = 2000;

/** For a server that only the peer's own services may call. */
export function internalServerOptions(
  context: ServiceContext,
  token: string,
  meter: ServerInterceptor,
  windowBytes = RPC_WINDOW_BYTES,
): ServerOptions {
  const refusals = new Counter({
    name: 'internal_calls_refused_total',
    help: "gRPC calls that lacked the peer's token",
    registers: [context.metrics],
  });
  const interceptors = [
    receiveWindow(windowBytes),
    meter,
    requireBearerToken(context.name, token, () => refusals.inc()),
  ];
  return { ...SERVER_OPTIONS, interceptors };
}

/** Resolves once it listens, with the function that closes it. */
export async function serveRpc(listener: RpcListener): Promise<() => Promise<void>> {
  const { address, setting, credentials = ServerCredentials.createInsecure() } = listener;
  const server = new Server(listener.options);
  for (const each of listener.implementations) addHandlers(server, each, listener);
  await new Promise<void>((resolve, reject) => {
    server.bindAsync(formatAddress(address), credentials, (error) => {
      if (error) reject(listenError(setting, address, error));
      else resolve();
    });
  });
  return () =>
    new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(cutOff);
        server.forceShutdown();
        resolve();
      };
      const cutOff = setTimeout(end, GRACE_MS);
      server.tryShutdown(end);
    });
}
