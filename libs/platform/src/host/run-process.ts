import { parentPort } from 'node:worker_threads';
import { Command } from 'commander';
import { collectDefaultMetrics, Registry } from 'prom-client';
import { ConfigError } from '../config/config-error.js';
import { type ConfigSource, readConfigSource } from '../config/config-source.js';
import { meterQueries } from '../metrics/postgres-metrics.js';
import type { Companion } from './companion.js';
import { ExitCode, FatalError } from './fatal-error.js';
import type { ServiceDefinition } from './service.js';
import { type RunningServices, startServices } from './start-services.js';

/** Shorter than the 30 s that Kubernetes allows by default. */
const DRAIN_DEADLINE_MS = 20_000;

/** A worker thread gets no signals, and drains at this message instead. */
export const DRAIN_MESSAGE = 'SIGTERM';

/** What a process runs. The settings may decide it. */
type Members =
  | readonly ServiceDefinition[]
  | ((source: ConfigSource) => readonly (ServiceDefinition | Companion)[]);

/** A command with `--config`, whose usage errors exit as bad configuration. */
export function serviceCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .option('-c, --config <file>', "the peer's TOML file; IROHA_* variables override it")
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : ExitCode.configuration));
}

/** The entry point of `iroha-<service> --config peer.toml`. */
export function runServiceMain(service: ServiceDefinition, description: string): Promise<never> {
  const command = serviceCommand(`iroha-${service.name}`, description).parse();
  return runProcess(command.name(), [service], command.opts<{ config?: string }>().config);
}

/** Runs services until a signal or a fatal error, drains them, and exits. */
export async function runProcess(
  program: string,
  members: Members,
  configFile: string | undefined,
): Promise<never> {
  // The handlers stay, because a terminal and a supervisor may both signal during one drain.
  const signalled = new Promise<NodeJS.Signals>((resolve) => {
    process.on('SIGTERM', resolve).on('SIGINT', resolve);
    parentPort?.once('message', () => resolve(DRAIN_MESSAGE));
  });
  const services = await start(program, members, configFile);
  const { log } = services;
  // Nothing can be assumed of the state in memory after this, so there is no drain.
  process.on('uncaughtException', (error) => {
    log.fatal({ reason: 'crash', err: error }, 'uncaught exception');
    process.exit(ExitCode.crash);
  });

  const cause = await Promise.race([signalled, services.fatal]);
  const failure = typeof cause === 'string' ? undefined : cause;
  if (failure) printLine(program, failure.message);
  else log.info({ signal: cause }, 'draining');
  setTimeout(() => {
    log.fatal({ reason: 'drain_timeout' }, `the drain took over ${DRAIN_DEADLINE_MS} ms`);
    process.exit(failure?.exitCode ?? ExitCode.crash);
  }, DRAIN_DEADLINE_MS);
  const clean = await services.stop();
  return process.exit(failure?.exitCode ?? (clean ? ExitCode.drained : ExitCode.crash));
}

async function start(
  program: string,
  members: Members,
  configFile: string | undefined,
): Promise<RunningServices> {
  try {
    const source = readConfigSource(configFile, process.env);
    const sharedMetrics = new Registry();
    collectDefaultMetrics({ register: sharedMetrics, eventLoopMonitoringPrecision: 50 });
    meterQueries(sharedMetrics);
    const definitions = typeof members === 'function' ? members(source) : members;
    return await startServices(definitions, source, { sharedMetrics });
  } catch (error) {
    if (!(error instanceof ConfigError || error instanceof FatalError)) throw error;
    printLine(program, error.message);
    return process.exit(error instanceof FatalError ? error.exitCode : ExitCode.configuration);
  }
}

function printLine(program: string, message: string): void {
  process.stderr.write(`${program}: ${message.replace(/\p{Cc}+/gu, ' ')}\n`);
}
