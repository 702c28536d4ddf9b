import { format } from 'node:util';
import { setLogger } from '@grpc/grpc-js';
import type { Registry } from 'prom-client';
import { z } from 'zod';
import type { ConfigSource } from '../config/config-source.js';
import { loadConfig } from '../config/load-config.js';
import { loggerSection } from '../config/sections.js';
import { LogLevel } from '../log-level.js';
import { createLogger, type LogDestination, type Logger } from '../logger.js';
import { type Companion, HostedCompanion } from './companion.js';
import type { FatalError } from './fatal-error.js';
import { HostedService } from './hosted-service.js';
import type { ServiceDefinition } from './service.js';

export interface StartOptions {
  /** Standard output by default. */
  readonly logDestination?: LogDestination;
  /** Series that every service's `/metrics` adds to its own. */
  readonly sharedMetrics?: Registry;
}

export interface RunningServices {
  readonly log: Logger;
  /** Resolves when a service asks for the process to stop. The caller then calls `stop`. */
  readonly fatal: Promise<FatalError>;
  /** Drains the services, the last one first. Resolves with whether every step succeeded. */
  stop(): Promise<boolean>;
}

/**
 * Validates every service's settings, binds every port, and sets the services running. It rejects
 * with a `ConfigError`, and leaves nothing open, if either of the first two fails. List a service
 * after those that it calls, so that they are still there while it drains.
 */
export async function startServices(
  definitions: readonly (ServiceDefinition | Companion)[],
  source: ConfigSource,
  { logDestination, sharedMetrics }: StartOptions = {},
): Promise<RunningServices> {
  const configured = definitions.map((service) => {
    if ('configure' in service) return { name: service.name, create: service.configure(source) };
    service.check(source);
    return service;
  });
  const { logger } = loadConfig(z.object({ logger: loggerSection }), source);
  const log = createLogger(logger, logDestination);
  const logLevel = new LogLevel(log, logger.level);
  setLogger({ error: (...parts: unknown[]) => log.debug({ component: 'grpc' }, format(...parts)) });

  let onFatal!: (error: FatalError) => void;
  const fatal = new Promise<FatalError>((resolve) => (onFatal = resolve));
  const services = configured.map((service) =>
    'create' in service
      ? new HostedService(service.name, service.create, logLevel, onFatal)
      : new HostedCompanion(service, logLevel),
  );
  let stopped: Promise<boolean> | undefined;
  const stop = (): Promise<boolean> => (stopped ??= stopInReverse(services));
  try {
    for (const service of services) {
      if ('listen' in service) await service.listen(sharedMetrics ? [sharedMetrics] : []);
    }
  } catch (error) {
    await stop();
    throw error;
  }
  for (const service of services) service.run();
  return { log, fatal, stop };
}

async function stopInReverse(services: readonly Pick<HostedService, 'stop'>[]): Promise<boolean> {
  let clean = true;
  for (const service of services.toReversed()) clean = (await service.stop()) && clean;
  return clean;
}
