// Soracloud's reads that are not collections. They need only the ledger, not the plane.
import {
  getQuery,
  listQuery,
  MAX_PAGE_ITEMS,
  SecretRecipients,
  SoracloudStatus,
  summaryOfService,
} from '@iroha-ts/model';
import { required, text } from '../routing/parameter.js';
import type { Routes } from '../routing/routes.js';

export const SORACLOUD = 'Soracloud';
export const SERVICE = "The service's name.";

const GET = { method: 'GET', tag: SORACLOUD, access: 'signed' } as const;
const COUNT = { limit: 1, count: true };

export function addSoracloudRoutes(routes: Routes): void {
  routes.add(
    {
      ...GET,
      path: '/v1/soracloud/status',
      summary: "Get the control plane's counts, and each service's version and health",
      reply: SoracloudStatus,
    },
    async ({ ask, askAll }) => {
      const limit = MAX_PAGE_ITEMS;
      const [apps, hosts, first] = await askAll([
        listQuery('soracloud_apps', COUNT),
        listQuery('soracloud_hosts', COUNT),
        listQuery('soracloud_services', { limit }),
      ]);
      const services = first.items.map(summaryOfService);
      // A page also ends at a number of bytes.
      for (let cursor = first.next_cursor; cursor !== null;) {
        const page = await ask(listQuery('soracloud_services', { limit, cursor }));
        services.push(...page.items.map(summaryOfService));
        cursor = page.next_cursor;
      }
      const counts = { app_count: apps.total ?? 0, host_count: hosts.total ?? 0 };
      return { control_plane: { ...counts, service_count: services.length, services } };
    },
  );
  routes.add(
    {
      ...GET,
      path: '/v1/soracloud/services/{id}/recipients',
      summary: "Get the hosts and keys that a service's secrets must be sealed to",
      parameters: { id: required(text(SERVICE)) },
      reply: SecretRecipients,
      errors: { 404: 'There is no such service.' },
    },
    async ({ parameters, ask, askAll }) => {
      const { service_name, owned_by, hosts } = await ask(
        getQuery('soracloud_services', parameters.id),
      );
      const queries = hosts.map(({ host }) => getQuery('soracloud_hosts', host));
      const adverts = queries.length === 0 ? [] : await askAll(queries);
      const recipients = adverts.map(({ peer, encryption_key }) => ({
        host: peer,
        encryption_key,
      }));
      return { service_name, owner: owned_by, recipients };
    },
  );
}
