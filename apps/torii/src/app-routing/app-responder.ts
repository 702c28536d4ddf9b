import { SoracloudService } from '@iroha-ts/contracts';
import type { Registry } from 'prom-client';
import type { AccessGuard } from '../access/access-guard.js';
import { ClientIdentity } from '../limits/client-identity.js';
import type { ShareSettings } from '../limits/subscription-share.js';
import type { PlaneRoutes } from '../planes/plane-routes.js';
import { type ViewModules, Views } from '../programs/views.js';
import type { SiteResponder } from '../soradns/sites.js';
import { AppRouter } from './app-router.js';
import { CallRecords } from './call-records.js';
import { HostedProxy } from './hosted-proxy.js';
import { HostedSlots } from './hosted-slots.js';
import { type MailboxModules, Mailboxes } from './mailboxes.js';
import { AppMetrics } from './metrics.js';
import { QueryHandlers, type QueryModules } from './query-handlers.js';
import type { HostedSettings } from './settings.js';
import { UpdateHandlers, type UpdateModules } from './update-handlers.js';

export interface AppModules
  extends
    ViewModules,
    MailboxModules,
    Omit<QueryModules, 'views'>,
    Omit<UpdateModules, 'mailboxes' | 'records'> {
  readonly guard: AccessGuard;
  readonly planes: PlaneRoutes;
  readonly files: SiteResponder;
  readonly registry: Registry;
}

/** A client that has stopped reading holds about this much of an answer here. */
const CHANNEL = { 'grpc-node.flow_control_window': 256 * 1024 };

/** Puts together what answers on a site's hosts. Handlers need no plane. */
export function appResponder(
  modules: AppModules,
  settings: ShareSettings & { readonly hosted: HostedSettings },
): SiteResponder {
  const { planes, store, limit, registry, draining } = modules;
  const clients = new ClientIdentity(settings);
  const slots = new HostedSlots(settings.hosted, settings.rate_limit.subscriptions);
  const mailboxes = new Mailboxes(modules);
  const rpc = planes.connect('soracloud', SoracloudService, CHANNEL);
  return new AppRouter({
    ...modules,
    clients,
    metrics: new AppMetrics(registry, slots, mailboxes),
    hosted: new HostedProxy({ rpc, clients, slots, settings: settings.hosted, draining }),
    reads: new QueryHandlers({ ...modules, views: new Views(modules) }),
    updates: new UpdateHandlers({ ...modules, mailboxes, records: new CallRecords(store, limit) }),
  }).respond;
}
