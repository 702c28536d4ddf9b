import { type DynamicModule, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { type GrpcOptions, Transport } from '@nestjs/microservices';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyReply } from 'fastify';
import type { Registry } from 'prom-client';
import { formatAddress } from '../config/address.js';
import { nestLogger } from '../logger.js';
import { meterGrpc } from '../metrics/grpc-metrics.js';
import { meterHttp } from '../metrics/http-metrics.js';
import { internalServerOptions } from '../rpc/rpc-server.js';
import { AdminController, REGISTRIES } from './admin.controller.js';
import { answerBrokenRequest, answerOddExpectation } from './broken-request.js';
import { ErrorFilter } from './error-filter.js';
import { listenError } from './listen-error.js';
import { Readiness } from './readiness.js';
import type { ServiceContext, ServiceParts } from './service.js';
import { refuseUnmatchedRequests } from './unmatched-request.js';

@Module({})
class ServiceModule {}

/** The slowest that a client may send one request. */
const REQUEST_TIMEOUT_MS = 60_000;
/** A multisig account's address is far longer than Fastify's default of 100. */
const MAX_PATH_PARAMETER_LENGTH = 8192;
/** How long HTTP requests in progress may take once the service drains. */
const HTTP_GRACE_MS = 6000;
const IDLE_SWEEP_MS = 50;

/** Builds a service's Nest application and binds its ports. Gives the function that closes them. */
export async function openListeners(
  parts: ServiceParts,
  context: ServiceContext,
  registries: readonly Registry[],
): Promise<() => Promise<void>> {
  const filter = new ErrorFilter(context);
  const adapter = new FastifyAdapter({
    requestTimeout: REQUEST_TIMEOUT_MS,
    routerOptions: { maxParamLength: MAX_PATH_PARAMETER_LENGTH },
    // Fastify's own 503 has another shape; a draining service answers for itself.
    return503OnClosing: false,
    // A request without Host is for the API, and Node's refusal of a request without one has no body.
    http: { requireHostHeader: false },
    clientErrorHandler: answerBrokenRequest,
    frameworkErrors: (error: unknown, _request: unknown, reply: FastifyReply) =>
      filter.sendHttp(error, reply),
  });
  const app = await NestFactory.create<NestFastifyApplication>(
    moduleOf(parts, context, registries),
    adapter,
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- Nest declares its plain options as a class
    { logger: nestLogger(context.log), bodyParser: false, abortOnError: false },
  );
  app.useGlobalFilters(filter);
  meterHttp(adapter.getInstance(), context.metrics);
  parts.http.configure?.(adapter);
  refuseUnmatchedRequests(adapter.getInstance());
  app.getHttpServer().on('checkExpectation', answerOddExpectation);
  const { http, grpc } = parts;
  if (grpc) app.connectMicroservice(grpcOptions(grpc, context), { inheritAppConfig: true });
  try {
    await app.init();
    if (grpc) {
      await app.startAllMicroservices().catch((error: unknown) => {
        throw listenError(grpc.setting, grpc.address, error);
      });
    }
    await adapter
      .getInstance()
      .listen({ ...http.address })
      .catch((error: unknown) => {
        throw listenError(http.setting, http.address, error);
      });
  } catch (error) {
    await app.close();
    throw error;
  }
  return () => close(app);
}

async function close(app: NestFastifyApplication): Promise<void> {
  // A kept-alive connection whose request ends during the drain would otherwise stay open.
  const server = app.getHttpServer();
  const sweep = setInterval(() => server.closeIdleConnections(), IDLE_SWEEP_MS);
  const cutOff = setTimeout(() => server.closeAllConnections(), HTTP_GRACE_MS);
  try {
    await app.close();
  } finally {
    clearInterval(sweep);
    clearTimeout(cutOff);
  }
}

function moduleOf(
  parts: ServiceParts,
  context: ServiceContext,
  registries: readonly Registry[],
): DynamicModule {
  return {
    module: ServiceModule,
    controllers: [AdminController, ...(parts.controllers ?? [])],
    providers: [
      { provide: Readiness, useValue: context.readiness },
      { provide: REGISTRIES, useValue: registries },
      ...(parts.providers ?? []),
    ],
  };
}

function grpcOptions(
  grpc: NonNullable<ServiceParts['grpc']>,
  context: ServiceContext,
): GrpcOptions {
  const options = internalServerOptions(context, grpc.token, meterGrpc(context.metrics));
  const ageLimit = grpc.maxConnectionAgeMs && {
    'grpc.max_connection_age_ms': grpc.maxConnectionAgeMs,
  };
  const packages = Object.keys(grpc.services).map((name) => name.slice(0, name.lastIndexOf('.')));
  return {
    transport: Transport.GRPC,
    options: {
      url: formatAddress(grpc.address),
      package: [...new Set(packages)],
      packageDefinition: grpc.services,
      // Nest loads this from node_modules even when, as here, there is no .proto file to read.
      protoLoader: 'node:util',
      gracefulShutdown: true,
      // Nest hands these to the server's constructor, which is the only way in for interceptors.
      channelOptions: Object.assign(options, ageLimit),
    },
  };
}
