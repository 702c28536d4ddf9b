import { SorafsService } from '@iroha-ts/contracts';
import type { PlaneRoutes } from '../planes/plane-routes.js';
import type { Routes } from '../routing/routes.js';
import type { Gateway } from './gateway.js';
import { addPinRoutes } from './pin-routes.js';
import { addSiteRoutes } from './site-routes.js';
import { addStorageRoutes } from './storage-routes.js';
import { addUploadRoute } from './upload-route.js';

export function addSorafsRoutes(routes: Routes, planes: PlaneRoutes, gateway: Gateway): void {
  addPinRoutes(routes);
  planes.add('sorafs', SorafsService, (group, rpc) => {
    addUploadRoute(group, rpc);
    addStorageRoutes(group, rpc);
    addSiteRoutes(group, gateway);
  });
}
