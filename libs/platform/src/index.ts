import 'reflect-metadata';

export { z } from 'zod';
export { Batcher, BatcherFullError, type BatcherOptions } from './batcher.js';
export { type Address, dialAddress, formatAddress, parseAddress } from './config/address.js';
export { ConfigError } from './config/config-error.js';
export { type ConfigSource, readConfigSource, readTextFile } from './config/config-source.js';
export * from './config/fields.js';
export { loadConfig } from './config/load-config.js';
export { requireSameChain } from './config/same-chain.js';
export * from './config/sections.js';
export type { Companion } from './host/companion.js';
export { allowSlowRequest } from './host/broken-request.js';
export { ExitCode, FatalError } from './host/fatal-error.js';
export { HttpError } from './host/http-error.js';
export { listenError } from './host/listen-error.js';
export { Readiness, type ReadinessProbe } from './host/readiness.js';
export { DRAIN_MESSAGE, runProcess, runServiceMain, serviceCommand } from './host/run-process.js';
export { runTogether } from './host/run-together.js';
export * from './host/service.js';
export * from './host/start-services.js';
export * from './limits/addresses.js';
export * from './limits/token-buckets.js';
export { Turns } from './limits/turns.js';
export { lingerMs } from './linger.js';
export type { LogLevel } from './log-level.js';
export { errorMessage, type LogDestination, type Logger } from './logger.js';
export { connectNats, isReconnecting, type NatsOptions } from './nats.js';
export { meterGrpc } from './metrics/grpc-metrics.js';
export { UNMETERED } from './metrics/http-metrics.js';
export * from './metrics/scraped.js';
export { OutageLog } from './outage-log.js';
export { Database, type DatabaseOptions } from './postgres/database.js';
export { bulkBytes } from './postgres/bulk-bytes.js';
export { connectPostgres } from './postgres/connect.js';
export { requireKnownSchemas, SCHEMA_VERSIONS } from './postgres/known-schemas.js';
export { migrateWithin, type Migration, schemaVersion } from './postgres/migrations.js';
export { isPostgresOutage } from './postgres/outage.js';
export * from './postgres/packed-frame.js';
export { retry, type RetryOptions, sleep } from './retry.js';
export { CLIENT_OPTIONS, MAX_RPC_MESSAGE_BYTES, SERVER_OPTIONS } from './rpc/channel-options.js';
export * from './rpc/clients.js';
export {
  type Caller,
  type Handlers,
  implement,
  type Implementation,
  type IncomingCall,
} from './rpc/handlers.js';
export { peekEntries } from './rpc/peek-entries.js';
export * from './rpc/query-client.js';
export { receiveWindow } from './rpc/receive-window.js';
export { isUnavailable, RpcError, toGrpcStatus, unavailable } from './rpc/rpc-error.js';
export * from './rpc/rpc-server.js';
