import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { type Observable, throwError } from 'rxjs';
import { BatcherFullError } from '../batcher.js';
import { errorMessage } from '../logger.js';
import { isUnavailable, refusalFor, RpcError, toGrpcStatus } from '../rpc/rpc-error.js';
import { HttpError } from './http-error.js';
import type { ServiceContext } from './service.js';

/** Codes for what the HTTP framework refuses before a handler runs. */
const FRAMEWORK_CODES: Readonly<Record<number, string>> = {
  404: 'route_not_found',
  413: 'too_large',
  414: 'uri_too_long',
  415: 'unsupported_media_type',
};

/** Gives everything that a handler throws a code and a message, over gRPC and over HTTP. */
@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(private readonly context: ServiceContext) {}

  catch(error: unknown, host: ArgumentsHost): Observable<never> | undefined {
    if (host.getType() === 'rpc')
      return throwError(() => toGrpcStatus(refusalFor(error, this.context)));
    this.sendHttp(error, host.switchToHttp().getResponse<FastifyReply>());
    return undefined;
  }

  sendHttp(error: unknown, reply: FastifyReply): void {
    const refusal = this.httpError(error);
    void reply
      .status(refusal.status)
      .headers(refusal.headers)
      .type('application/json; charset=utf-8')
      .send({ code: refusal.code, message: refusal.message, ...refusal.details });
  }

  private httpError(error: unknown): HttpError {
    if (error instanceof HttpError) return error;
    if (error instanceof RpcError) return this.neighbourError(error);
    if (error instanceof BatcherFullError) {
      const message = 'too many requests are in progress; try again shortly';
      return new HttpError(429, 'too_many_requests', message, {}, { 'retry-after': '1' });
    }
    const { statusCode } = Object(error) as { statusCode?: unknown };
    const code = error instanceof HttpException ? error.getStatus() : statusCode;
    if (typeof code === 'number' && code >= 400 && code < 500) {
      return new HttpError(code, FRAMEWORK_CODES[code] ?? 'bad_request', errorMessage(error));
    }
    this.context.log.error({ err: error }, 'a request failed');
    return new HttpError(500, 'internal_error', 'the request failed; the log has the cause');
  }

  /** The cause may name internal hosts and users, so the public is told only which service failed. */
  private neighbourError(error: RpcError): HttpError {
    const level = isUnavailable(error) ? 'debug' : 'error';
    this.context.log[level]({ code: error.code, cause: error.message }, 'a neighbour failed');
    const { service } = error.details;
    const name = typeof service === 'string' ? service : 'a backing service';
    const message = `${name} is unavailable; try again shortly`;
    return new HttpError(503, 'service_unavailable', message, { service }, { 'retry-after': '1' });
  }
}
