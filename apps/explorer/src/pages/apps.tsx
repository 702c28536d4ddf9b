import type {
  AppRoute,
  RouteTable,
  ServiceReplica,
  ServiceRun,
  SoracloudApp,
  SoracloudService,
} from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { useRead } from '../chain/use-read.js';
import { Badge } from '../parts/badge.js';
import { CollectionPage, useObject } from '../parts/collection.js';
import { Facts } from '../parts/facts.js';
import { Loaded } from '../parts/loaded.js';
import { Notice } from '../parts/notice.js';
import { type IdProps, ObjectPage } from '../parts/object-page.js';
import { Card } from '../parts/page.js';
import { PlaneNotice } from '../parts/plane-notice.js';
import { Table, type TableLayout } from '../parts/table.js';
import { AccountLink, HashLink, NameLink, PeerLink } from '../values/links.js';
import { Age, FullId, None, Text, Time } from '../values/scalars.js';
import { OWNER } from './columns.js';
import { OpenSite } from './sites.js';

const APPS: TableLayout<SoracloudApp> = {
  keyOf: ({ app_name }) => app_name,
  columns: [
    { title: 'App', cell: ({ app_name }) => <NameLink to="apps" id={app_name} /> },
    { title: 'Version', cell: ({ app_version }) => app_version },
    { title: 'Site', cell: ({ host }) => <NameLink to="sites" id={host} /> },
    OWNER,
    { title: 'Updated', cell: ({ updated_at_ms }) => <Age ms={updated_at_ms} />, isNumeric: true },
  ],
};

function Target({ target }: AppRoute): ReactNode {
  if (target.kind === 'Hosted') return 'Its replicas';
  const { handler, contract } = target.value;
  return (
    <>
      <Text>{handler.entrypoint}</Text> of <HashLink to="contracts" id={contract} />
    </>
  );
}

const ROUTES: TableLayout<AppRoute> = {
  keyOf: ({ prefix, target }) =>
    target.kind === 'Hosted' ? prefix : `${prefix} ${target.value.handler.handler_name}`,
  columns: [
    { title: 'Path', cell: ({ prefix }) => <Text>{prefix}</Text> },
    { title: 'Service', cell: (route) => `${route.service_name} ${route.service_version}` },
    { title: 'Answered by', cell: (route) => <Target {...route} /> },
  ],
};

type Replica = ServiceReplica & { readonly run: ServiceRun };

const REPLICAS: TableLayout<Replica> = {
  keyOf: ({ run, host }) => `${run.id} ${host}`,
  columns: [
    { title: 'Replica on', cell: ({ host }) => <PeerLink id={host} /> },
    { title: 'Version', cell: ({ run }) => run.version },
    { title: 'Status', cell: ({ status }) => <Badge status={status} /> },
    { title: 'Detail', cell: ({ detail }) => (detail === null ? <None /> : <Text>{detail}</Text>) },
    { title: 'Restarts', cell: ({ restarts }) => restarts, isNumeric: true },
  ],
};

function Service(service: SoracloudService): ReactNode {
  const { active, candidate, rollout } = service;
  const isHosted = service.execution_plane === 'HttpService';
  const replicas = [active, candidate].flatMap(
    (run) => run?.replicas.map((it) => ({ ...it, run })) ?? [],
  );
  const lastRollout = (
    <>
      {rollout.kind} of {rollout.version} <Badge status={rollout.status} />{' '}
      {rollout.reason !== null && <Text>{rollout.reason}</Text>}
    </>
  );
  return (
    <Card title={`Service ${service.service_name}`}>
      <Facts
        rows={[
          ['Runs as', isHosted ? 'A hosted HTTP service' : 'A contract'],
          ['Active version', active?.version ?? <None />],
          ['Candidate', candidate?.version],
          ['Last rollout', lastRollout],
        ]}
      />
      {replicas.length > 0 && <Table {...REPLICAS} items={replicas} />}
    </Card>
  );
}

interface Parts {
  readonly services: readonly SoracloudService[];
  readonly table: RouteTable | undefined;
}

function AppParts({ app_name, host, is_attached }: SoracloudApp): ReactNode {
  const reading = useRead<Parts>(
    ['app parts', app_name, host, is_attached],
    async ({ soracloud }, options) => ({
      services: await soracloud.servicesOf(app_name, options),
      table: is_attached ? await soracloud.routes(host, options) : undefined,
    }),
  );
  return (
    <Loaded reading={reading}>
      {({ services, table }) => (
        <>
          {!is_attached && (
            <Notice title="It is not served" tone="waiting">
              Its name was transferred or released, so it has no routes.
            </Notice>
          )}
          {table && (
            <Card title="Routes">
              {table.routes.length === 0 ? (
                <p className="empty">No service takes requests.</p>
              ) : (
                <Table {...ROUTES} items={table.routes} />
              )}
            </Card>
          )}
          {services.map((service) => (
            <Service key={service.service_name} {...service} />
          ))}
        </>
      )}
    </Loaded>
  );
}

function HostingNotice(): ReactNode {
  return (
    <PlaneNotice plane="soracloud">
      It shows the apps that the ledger holds. To reach a hosted service, use a peer that runs that
      plane.
    </PlaneNotice>
  );
}

export function AppsPage(): ReactNode {
  return (
    <CollectionPage title="Apps" name="soracloud_apps" layout={APPS} empty="No app is deployed.">
      <HostingNotice />
    </CollectionPage>
  );
}

export function AppPage({ id }: IdProps): ReactNode {
  const reading = useObject('soracloud_apps', id);
  return (
    <ObjectPage
      kind="App"
      title={id}
      aside={reading.value?.is_attached && <OpenSite name={reading.value.host} />}
      reading={reading}
      facts={(app) => [
        ['Version', app.app_version],
        ['Site', <NameLink to="sites" id={app.host} />],
        ['Owner', <AccountLink id={app.owned_by} />],
        ['Static content', app.site && <FullId>{app.site}</FullId>],
        ['Created', <Time ms={app.created_at_ms} />],
        ['Updated', <Time ms={app.updated_at_ms} />],
      ]}
    >
      {(app) => (
        <>
          <HostingNotice />
          <AppParts {...app} />
        </>
      )}
    </ObjectPage>
  );
}
