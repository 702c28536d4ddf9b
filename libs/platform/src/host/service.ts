import type { ServiceDefinition as GrpcDefinition } from '@grpc/grpc-js';
import type { Provider, Type } from '@nestjs/common';
import type { FastifyAdapter } from '@nestjs/platform-fastify';
import type { Registry } from 'prom-client';
import type { z } from 'zod';
import type { Address } from '../config/address.js';
import type { ConfigSource } from '../config/config-source.js';
import { loadConfig } from '../config/load-config.js';
import type { LogLevel } from '../log-level.js';
import type { Logger } from '../logger.js';
import type { Readiness } from './readiness.js';

/** What the host gives a service. */
export interface ServiceContext {
  readonly name: string;
  readonly log: Logger;
  /** Follows the peer's other processes once the service has called `connectNats`. */
  readonly logLevel: LogLevel;
  /** This service's own registry: pass it as `registers` to every metric. */
  readonly metrics: Registry;
  readonly readiness: Readiness;
  /** Aborts when this service starts to drain. Its reason is a `service_unavailable` error. */
  readonly signal: AbortSignal;
  /** Logs `reason` (a snake_case code), drains every service and exits; by default with 1. */
  fatal(reason: string, message: string, exitCode?: number): void;
  /** Runs after the listeners have closed and `run` has ended; the last one added runs first. */
  onClose(close: () => void | Promise<void>): void;
}

/** What a service gives the host. */
export interface ServiceParts {
  /** Serves `/livez`, `/readyz`, `/metrics` and the routes of `controllers`. */
  readonly http: {
    readonly address: Address;
    /** The setting that holds the address, for the error when it is taken. */
    readonly setting: string;
    /** Adds body parsers and hooks before the routes exist. No body is parsed by default. */
    readonly configure?: (adapter: FastifyAdapter) => void;
  };
  /** Serves the `@GrpcMethod('Kura', 'getTip')` handlers of `controllers`, to callers with the token. */
  readonly grpc?: {
    readonly address: Address;
    readonly setting: string;
    readonly token: string;
    /** ts-proto definitions by full name: `{ 'iroha.v1.Kura': KuraService }`. */
    readonly services: Readonly<Record<string, GrpcDefinition>>;
    /** Ends each connection after about this long, once its calls have ended. */
    readonly maxConnectionAgeMs?: number;
  };
  readonly controllers?: readonly Type[];
  readonly providers?: readonly Provider[];
  /**
   * Starts once every listener of the process is up, so it may wait for its dependencies. It may
   * return at any time, and must end soon after the signal aborts. If it rejects before that, the
   * process stops: with a `FatalError`'s exit code, with 2 for a `ConfigError`, and else with 1.
   */
  readonly run?: () => Promise<void>;
}

export interface ServiceDefinition {
  readonly name: string;
  /** Validates the settings, and gives the function that builds the service without any I/O. */
  configure(source: ConfigSource): (context: ServiceContext) => ServiceParts;
}

export function defineService<Schema extends z.ZodType>(service: {
  readonly name: string;
  readonly config: Schema;
  /** Throws a `ConfigError` for files of a later release, before any service of the process runs. */
  readonly checkStored?: (config: z.output<Schema>) => void;
  readonly create: (config: z.output<Schema>, context: ServiceContext) => ServiceParts;
}): ServiceDefinition {
  return {
    name: service.name,
    configure(source) {
      const config = loadConfig(service.config, source);
      service.checkStored?.(config);
      return (context) => service.create(config, context);
    },
  };
}
