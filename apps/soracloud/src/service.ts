import { join } from 'node:path';
import { SoracloudPeerService, SorafsService } from '@iroha-ts/contracts';
import { definePlane, type PlaneContext, type PlaneParts } from '@iroha-ts/planes';
import {
  type Address,
  ConfigError,
  connectService,
  type ServiceDefinition,
} from '@iroha-ts/platform';
import { MAX_REQUESTS, type SoracloudConfig, soracloudConfig } from './config.js';
import { DRIVERS } from './drivers.js';
import { keepAdvertised } from './host/advert.js';
import { checkHostFolder } from './host/host-folder.js';
import { Host } from './host/host.js';
import { TrafficMetrics } from './metrics.js';
import { privatePathsOf } from './private-paths.js';
import type { LocalReplicas } from './traffic/exchange.js';
import { Traffic } from './traffic/handlers.js';
import { Placements } from './traffic/placements.js';
import { Router } from './traffic/router.js';

/** Each request is a stream, which may be held up for long by a slow client. */
const STREAMS = {
  windowBytes: 2 ** 20,
  callsPerConnection: MAX_REQUESTS,
  callsPerPeer: MAX_REQUESTS,
};

const NO_REPLICAS: LocalReplicas = { connect: () => Promise.resolve(undefined) };

function requireHosting({ soracloud, sorafs }: SoracloudConfig): {
  dir: string;
  endpoint: Address;
} {
  const { path: dir } = soracloud.hosting;
  const { endpoint } = sorafs;
  if (dir === undefined)
    throw new ConfigError('hosting needs a folder: set soracloud.hosting.path');
  if (!endpoint) throw new ConfigError('hosting needs SoraFS, which holds the bundles');
  return { dir, endpoint };
}

function createHost(config: SoracloudConfig, plane: PlaneContext, privatePaths: string[]): Host {
  const { hosting } = config.soracloud;
  const { dir, endpoint } = requireHosting(config);
  const sorafs = connectService('sorafs', SorafsService, endpoint, config.internal.token);
  plane.onClose(() => sorafs.close());
  const context = { ...plane, dir: join(dir, hosting.driver), privatePaths };
  return new Host(
    hosting,
    { dir, sorafs, driver: DRIVERS[hosting.driver](hosting, context) },
    plane,
  );
}

function create(config: SoracloudConfig, plane: PlaneContext, privatePaths: string[]): PlaneParts {
  const { soracloud: settings } = config;
  const host = settings.hosting.enabled ? createHost(config, plane, privatePaths) : undefined;
  const metrics = new TrafficMetrics(plane.metrics);
  const placements = new Placements(plane.ledger);
  const router = new Router({
    self: async () => (await plane.identity()).peer,
    placementOf: (service, version) => placements.of(service, version),
    dial: (peer) => plane.dial(peer, SoracloudPeerService),
    local: host?.replicas ?? NO_REPLICAS,
    metrics,
    responseTimeoutMs: settings.response_timeout_ms,
  });
  const { forTorii, forPeers } = new Traffic(router, settings, metrics);
  return {
    internal: [forTorii],
    peers: [forPeers],
    run: () => host?.run() ?? keepAdvertised(plane),
  };
}

export const soracloudService: ServiceDefinition = {
  name: 'soracloud',
  configure: (source) =>
    definePlane({
      name: 'soracloud',
      config: soracloudConfig,
      streams: STREAMS,
      checkStored(config) {
        if (config.soracloud.hosting.enabled) checkHostFolder(requireHosting(config).dir);
      },
      create: (config, plane) => create(config, plane, privatePathsOf(source)),
    }).configure(source),
};
