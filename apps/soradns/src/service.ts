import { status } from '@grpc/grpc-js';
import { SoradnsService, SorafsService } from '@iroha-ts/contracts';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { definePlane } from '@iroha-ts/planes';
import { ConfigError, connectService, implement, RpcError, runTogether } from '@iroha-ts/platform';
import { DirectoryCache } from '@iroha-ts/soradns';
import { Attestations } from './attestations.js';
import { soradnsConfig } from './config.js';
import { readQuery } from './dns/query.js';
import { cacheSeconds, writeReply } from './dns/reply.js';
import { addResolverGauges, resolverCounters } from './metrics.js';
import { Resolver } from './resolver.js';
import { SiteCache } from './site-cache.js';
import { ClientLimits } from './transports/limits.js';
import { openDnsListeners } from './transports/listeners.js';

export const soradnsService = definePlane({
  name: 'soradns',
  config: soradnsConfig,
  create(config, plane) {
    const { soradns: settings, sorafs } = config;
    if (settings.resolver_id !== undefined && !sorafs.endpoint) {
      throw new ConfigError('soradns.resolver_id needs SoraFS, which holds the attestations');
    }
    const storage =
      sorafs.endpoint &&
      connectService('sorafs', SorafsService, sorafs.endpoint, config.internal.token);
    plane.onClose(() => storage?.close());
    const directories =
      storage &&
      new DirectoryCache((digest) => storage.readCar({ digest, token: '' }), nativeCrypto);
    const attestations = new Attestations(plane, directories, settings.resolver_id);
    const sites = new SiteCache(plane.ledger);
    const { queries, dropped } = resolverCounters(plane.metrics);
    const limits = new ClientLimits(settings, dropped);
    addResolverGauges(plane.metrics, limits, attestations);

    let isPublic: boolean | undefined;
    const sources = {
      isPublicChain: () => isPublic,
      mayAnswer: () => attestations.own()?.attestation !== null,
      findSite: (id: string) => sites.find(id),
    };
    const resolver = new Resolver(settings, sources, queries);
    const forTorii = implement(SoradnsService, {
      async resolve({ message }) {
        const query = readQuery(Buffer.from(message));
        if (!query) {
          throw new RpcError(status.INVALID_ARGUMENT, 'invalid_query', 'that is not a DNS query');
        }
        const outcome = await resolver.resolve(query, { transport: 'torii' });
        return { message: writeReply(query, outcome), cacheSeconds: cacheSeconds(outcome) };
      },
    });
    return {
      internal: [forTorii],
      async run() {
        isPublic = (await plane.identity()).constants.access === 'Public';
        if (settings.gateway_addresses.length === 0) {
          plane.log.warn('soradns.gateway_addresses is empty, so names resolve to no address');
        }
        await openDnsListeners(settings, resolver, limits, plane);
        await runTogether(plane.signal, [sites.follow(), attestations.follow()]);
      },
    };
  },
});
