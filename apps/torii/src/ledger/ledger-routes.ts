import type { Routes } from '../routing/routes.js';
import { addCollectionRoutes } from './collection-routes.js';
import { addSoracloudRoutes } from './soracloud-routes.js';
import { addSpaceDirectoryRoutes } from './space-directory-routes.js';
import { addAliasRoutes, addViewRoutes } from './view-routes.js';

/** Every read of the world state. The executor decides what each reader may see. */
export function addLedgerRoutes(routes: Routes): void {
  addCollectionRoutes(routes);
  addSoracloudRoutes(routes);
  addSpaceDirectoryRoutes(routes);
  addViewRoutes(routes);
  addAliasRoutes(routes);
}
