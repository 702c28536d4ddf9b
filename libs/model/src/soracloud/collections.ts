import { ConfigStatus, SecretStatus } from './bindings.js';
import {
  RouteTable,
  SoracloudApp,
  SoracloudHost,
  SoracloudRevision,
  SoracloudService,
} from './records.js';

export const SORACLOUD_COLLECTIONS = {
  soracloud_apps: { path: '/v1/soracloud/apps', item: SoracloudApp },
  soracloud_routes: { path: '/v1/soracloud/routes', item: RouteTable },
  soracloud_services: { path: '/v1/soracloud/services', item: SoracloudService },
  soracloud_revisions: { path: '/v1/soracloud/revisions', item: SoracloudRevision },
  soracloud_configs: { path: '/v1/soracloud/configs', item: ConfigStatus },
  soracloud_secrets: { path: '/v1/soracloud/secrets', item: SecretStatus },
  soracloud_hosts: { path: '/v1/soracloud/hosts', item: SoracloudHost },
} as const;
