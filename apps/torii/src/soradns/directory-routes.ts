// What the ledger says of resolver directories.
import {
  type EventFilter,
  type PublishedDirectory,
  ResolverDirectoryView,
  SORADNS_EVENTS,
} from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import { LatestDirectory } from '@iroha-ts/soradns';
import { addFilteredSseRoute, type SseModules } from '../events/sse-route.js';
import type { Routes } from '../routing/routes.js';
import { SORADNS } from './site-declarations.js';

export const GET = { method: 'GET', tag: SORADNS, access: 'signed' } as const;
export const NONE_PUBLISHED = { 404: 'No directory has been published.' };

const DIRECTORY_EVENTS: EventFilter = {
  kind: 'Data',
  value: {
    kind: 'Soradns',
    value: { directory_matcher: null, resolver_matcher: null, event_set: SORADNS_EVENTS },
  },
};

export function requireLatest({ latest }: ResolverDirectoryView): PublishedDirectory {
  if (latest) return latest;
  throw new HttpError(404, 'directory_not_found', 'no resolver directory has been published');
}

export function addDirectoryRoutes(routes: Routes, events: SseModules): void {
  routes.add(
    {
      ...GET,
      path: '/v1/soradns/directory',
      summary: 'Get the release signers, rotation policy, revocations, drafts and latest directory',
      reply: ResolverDirectoryView,
    },
    ({ ask }) => ask({ kind: 'ResolverDirectory' }),
  );
  routes.add(
    {
      ...GET,
      path: '/v1/soradns/directory/latest',
      summary: "Get the latest resolver directory's record",
      reply: LatestDirectory,
      errors: NONE_PUBLISHED,
    },
    async ({ ask }) => {
      const view = await ask({ kind: 'ResolverDirectory' });
      const { genesis_hash, release_signers, revocations } = view;
      return { ...requireLatest(view), genesis_hash, release_signers, revocations };
    },
  );
  const stream = {
    path: '/v1/soradns/directory/events',
    tag: SORADNS,
    summary: 'Follow the events of resolver directories',
  };
  addFilteredSseRoute(routes, events, stream, DIRECTORY_EVENTS);
}
