import { SoradnsService, SorafsService } from '@iroha-ts/contracts';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { DirectoryCache } from '@iroha-ts/soradns';
import type { SseModules } from '../events/sse-route.js';
import type { PlaneRoutes } from '../planes/plane-routes.js';
import type { Routes } from '../routing/routes.js';
import { addDirectoryRoutes } from './directory-routes.js';
import { addDohRoutes } from './doh-routes.js';
import { addResolverRoutes } from './resolver-routes.js';
import { addSitePathRoute } from './site-routes.js';
import type { Sites } from './sites.js';

/** Sites and attestations are read from SoraFS, and only DNS queries need the resolver. */
export function addSoradnsRoutes(
  routes: Routes,
  planes: PlaneRoutes,
  sites: Sites,
  events: SseModules,
): void {
  addDirectoryRoutes(routes, events);
  planes.add('soradns', SoradnsService, addDohRoutes);
  planes.add('sorafs', SorafsService, (stored, sorafs) => {
    const readCar = (digest: string): ReturnType<typeof sorafs.readCar> =>
      sorafs.readCar({ digest, token: '' });
    addResolverRoutes(stored, new DirectoryCache(readCar, nativeCrypto));
    addSitePathRoute(stored, sites);
  });
}
