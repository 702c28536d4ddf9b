import { deriveSoradnsGatewayHosts } from '@iroha-ts/client';
import { GarPayload, type NameRecord, type Pin } from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { toriiUrl } from '../location.js';
import { Badge } from '../parts/badge.js';
import { CollectionList, CollectionPage, Related, useObject } from '../parts/collection.js';
import { type IdProps, ObjectPage } from '../parts/object-page.js';
import { Card } from '../parts/page.js';
import { PlaneNotice, useRunsPlane } from '../parts/plane-notice.js';
import type { TableLayout } from '../parts/table.js';
import { abridged, counted } from '../values/format.js';
import { AccountLink, NameLink } from '../values/links.js';
import { Age, FullId, None, Time } from '../values/scalars.js';
import { Value } from '../values/value.js';
import { OWNER } from './columns.js';

const SITES: TableLayout<NameRecord> = {
  keyOf: ({ name }) => name,
  columns: [
    { title: 'Name', cell: ({ name }) => <NameLink to="sites" id={name} /> },
    OWNER,
    {
      title: 'Manifest',
      cell: ({ manifest_digest: digest }) =>
        digest === null ? <None /> : <span className="mono">{abridged(digest)}</span>,
    },
    { title: 'Updated', cell: ({ updated_at_ms }) => <Age ms={updated_at_ms} />, isNumeric: true },
  ],
};

const PINS: TableLayout<Pin> = {
  keyOf: ({ owner }) => owner,
  columns: [
    { title: 'Pinned by', cell: ({ owner }) => <AccountLink id={owner} /> },
    { title: 'Status', cell: ({ status }) => <Badge status={status} /> },
    { title: 'Replicas', cell: (pin) => `${pin.replicas.length} of ${pin.min_replicas}` },
    { title: 'Size', cell: (pin) => counted(pin.content_length, 'byte'), isNumeric: true },
  ],
};

function StorageNotice(): ReactNode {
  return (
    <PlaneNotice plane="sorafs">
      It shows the names that the ledger holds. To open a site, use a peer that runs that plane.
    </PlaneNotice>
  );
}

/** Torii sandboxes a site under this path, so its scripts cannot act as the explorer's origin. */
export function OpenSite({ name }: { readonly name: string }): ReactNode {
  return (
    useRunsPlane('sorafs') && (
      <a className="chip" href={toriiUrl(`soradns/${name}/`)} target="_blank" rel="noreferrer">
        Open the site
      </a>
    )
  );
}

export function SitesPage(): ReactNode {
  return (
    <CollectionPage title="Sites" name="names" layout={SITES} empty="No name is registered.">
      <StorageNotice />
    </CollectionPage>
  );
}

export function SitePage({ id }: IdProps): ReactNode {
  const reading = useObject('names', id);
  const site = reading.value;
  return (
    <ObjectPage
      kind="Site"
      title={site?.name ?? id}
      aside={site?.manifest_digest && <OpenSite name={site.name} />}
      reading={reading}
      facts={({ name, owned_by, manifest_digest: digest, registered_at_ms, updated_at_ms }) => [
        ['Owner', <AccountLink id={owned_by} />],
        ['Manifest', digest === null ? 'No content is bound to it' : <FullId>{digest}</FullId>],
        ['Canonical host', <FullId>{deriveSoradnsGatewayHosts(name).canonicalHost}</FullId>],
        ['Registered', <Time ms={registered_at_ms} />],
        ['Updated', <Time ms={updated_at_ms} />],
        ['See its', <Related id={name} to={[['App', 'apps', 'host']]} />],
      ]}
    >
      {({ manifest_digest: digest, gar }) => (
        <>
          <StorageNotice />
          {digest !== null && (
            <CollectionList
              title="Pins"
              name="pins"
              where={{ digest }}
              layout={PINS}
              empty="Nobody pins its content any more."
            />
          )}
          {gar && (
            <Card title="Gateway policy">
              <Value type={GarPayload} value={gar.payload} />
            </Card>
          )}
        </>
      )}
    </ObjectPage>
  );
}
