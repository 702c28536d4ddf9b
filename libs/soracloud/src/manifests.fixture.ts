// For the tests of other packages too, as `@iroha-ts/soracloud/fixtures`.
import { readContainerManifest, readServiceManifest } from './readers.js';

export const ROOT_VOLUME = {
  volume_name: 'root_disk',
  kind: 'PersistentRootLeaseVolume',
  mount_path: '/',
  max_total_bytes: 1000,
};
export const DATA_VOLUME = {
  volume_name: 'data',
  kind: 'ServiceLeaseVolume',
  mount_path: '/var/data',
  max_total_bytes: 500,
};
export const READ = {
  handler_name: 'read',
  class: 'Query',
  entrypoint: 'read',
  route_path: '/user',
};
export const SAVE = {
  handler_name: 'save',
  class: 'Update',
  entrypoint: 'save',
  route_path: '/user/save',
};

export const routeAt = (path_prefix, fields = {}) => ({
  host: 'shop.sora',
  path_prefix,
  ...fields,
});

const pairOf = (service, container) => ({
  container: readContainerManifest(JSON.stringify(container)),
  service: readServiceManifest(JSON.stringify({ service_version: '1', ...service })),
});

/** The manifests of a hosted service, with any fields replaced as in their JSON. */
export const hosted = (service = {}, container = {}) =>
  pairOf(
    {
      ...{ service_name: 'live', execution_plane: 'HttpService', route: routeAt('/api') },
      ...{ lease_volumes: [ROOT_VOLUME], ...service },
    },
    { runtime: 'Inrou', entrypoint: 'main.js', ...container },
  );

export const deterministic = (service = {}, container = {}) =>
  pairOf(
    { service_name: 'vault', route: routeAt('/api'), handlers: [READ, SAVE], ...service },
    { runtime: 'Ivm', capabilities: { allow_state_writes: true }, ...container },
  );
