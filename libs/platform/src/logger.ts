import type { LoggerService } from '@nestjs/common';
import { type DestinationStream, type Logger, pino } from 'pino';
import type { LoggerConfig } from './config/sections.js';

export type { Logger } from 'pino';
export type LogDestination = DestinationStream;

/** One JSON object a line. Lines are written at once, so the reason for an exit is never lost. */
export function createLogger(config: LoggerConfig, destination?: LogDestination): Logger {
  return pino(
    {
      level: config.level,
      base: { pid: process.pid },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: serializeError },
    },
    destination ?? pino.destination({ dest: 1, sync: true }),
  );
}

/** An error's message, for a log line or a readiness report. */
export function errorMessage(error: unknown): string {
  const { message, code } = Object(error) as { message?: unknown; code?: unknown };
  if (typeof message === 'string' && message !== '') return message;
  return typeof code === 'string' ? code : String(error);
}

/** Drivers hang queries, parameters and options on their errors, so only known fields are kept. */
function serializeError(error: unknown): object {
  const { code, stack } = Object(error) as { code?: unknown; stack?: unknown };
  return { code, message: errorMessage(error), stack };
}

/** Nest's own messages. What it calls `log` is start-up chatter, so that becomes `debug`. */
export function nestLogger(log: Logger): LoggerService {
  const at =
    (level: 'trace' | 'debug' | 'warn' | 'error') =>
    (message: unknown, ...rest: unknown[]): void =>
      log[level]({ component: 'nest', context: rest.at(-1) }, errorMessage(message));
  return {
    verbose: at('trace'),
    debug: at('trace'),
    log: at('debug'),
    warn: at('warn'),
    error: at('error'),
    fatal: at('error'),
  };
}
