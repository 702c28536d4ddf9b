import { safeU64 } from '@iroha-ts/codec';
import {
  RouteTable,
  ServiceConfig,
  ServiceSecret,
  SoracloudApp,
  SoracloudHost,
  SoracloudRevision,
  SoracloudService,
} from '@iroha-ts/model';
import { ALL, pinKey } from '../sorafs/tables.js';
import { accountKey } from '../state/keys.js';
import { defineTable, fixed, type IndexRule, moving } from '../state/table.js';
import { termsOfTime } from '../triggers/timetable.js';

const all: IndexRule<unknown> = fixed(() => [ALL]);
const service: IndexRule<{ service_name: string }> = fixed((_, it) => [it.service_name]);

function lacksHosts({ active, candidate }: SoracloudService): boolean {
  return [active, candidate].some((run) => run && run.replicas.length < run.wanted);
}

export const soracloudTables = {
  /** By name. The first index keeps an owner from being unregistered. */
  soracloudApps: defineTable(68, 'Soracloud apps', SoracloudApp).indexed({
    account: fixed((_, { owned_by }) => [accountKey(owned_by)]),
    site: moving((_, { site, owned_by: owner }) => (site ? [pinKey({ digest: site, owner })] : [])),
    all,
  }),
  /** By SoraDNS name, for each app that is attached to one. */
  soracloudRoutes: defineTable(69, 'Soracloud routes', RouteTable),
  /** By name. */
  soracloudServices: defineTable(70, 'Soracloud services', SoracloudService).indexed({
    app: fixed((_, { app_name }) => [app_name]),
    host: moving((_, { hosts }) => hosts.map(({ host }) => host)),
    short: moving((_, it) => (lacksHosts(it) ? [ALL] : [])),
    due: moving((_, { rollout: { deadline_ms } }) => (deadline_ms ? termsOfTime(deadline_ms) : [])),
    all,
  }),
  /** By `serviceEntryKey`, as are config entries and secrets. */
  soracloudRevisions: defineTable(71, 'Soracloud revisions', SoracloudRevision).indexed({
    service,
    bundle: fixed((_, { container: { runtime, bundle_hash: digest }, owned_by: owner }) =>
      runtime === 'Inrou' && digest ? [pinKey({ digest, owner })] : [],
    ),
  }),
  soracloudConfigs: defineTable(72, 'Soracloud config', ServiceConfig).indexed({ service }),
  soracloudSecrets: defineTable(73, 'Soracloud secrets', ServiceSecret).indexed({ service }),
  /** By peer key. */
  soracloudHosts: defineTable(74, 'Soracloud hosts', SoracloudHost).indexed({ all }),
  /** One entry: the last number that a service or a run was given. */
  soracloudSerial: defineTable(75, 'Soracloud serial', safeU64),
} as const;
