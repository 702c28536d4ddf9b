import { type Rwa, RwaControls, rwaIdParts, RwaParents } from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { Badge } from '../parts/badge.js';
import { CollectionPage, MetadataCard, useObject } from '../parts/collection.js';
import { type IdProps, ObjectPage } from '../parts/object-page.js';
import { Card } from '../parts/page.js';
import type { TableLayout } from '../parts/table.js';
import { abridged } from '../values/format.js';
import { AccountLink, NameLink, RwaLink } from '../values/links.js';
import { FullId, Quantity, Text } from '../values/scalars.js';
import { Value } from '../values/value.js';
import { OWNER } from './columns.js';

const LOTS: TableLayout<Rwa> = {
  keyOf: ({ id }) => id,
  columns: [
    { title: 'Lot', cell: ({ id }) => <RwaLink id={id} /> },
    { title: 'Reference', cell: (lot) => <Text>{lot.primary_reference}</Text> },
    OWNER,
    { title: 'Quantity', cell: ({ quantity }) => <Quantity value={quantity} />, isNumeric: true },
  ],
};

export function RwasPage(): ReactNode {
  return (
    <CollectionPage
      title="Real-world assets"
      name="rwas"
      layout={LOTS}
      empty="No lot is registered."
    />
  );
}

export function RwaPage({ id }: IdProps): ReactNode {
  const reading = useObject('rwas', id);
  return (
    <ObjectPage
      kind="Lot"
      title={abridged(id.split('$')[0] ?? id)}
      aside={reading.value?.is_frozen && <Badge status="Frozen" />}
      reading={reading}
      facts={(lot) => [
        ['Id', <FullId>{lot.id}</FullId>],
        ['Reference', <Text>{lot.primary_reference}</Text>],
        ['Status', lot.status && <Text>{lot.status}</Text>],
        ['Owner', <AccountLink id={lot.owned_by} />],
        ['Domain', <NameLink to="domains" id={rwaIdParts(lot.id).domain} />],
        ['Quantity', <Quantity value={lot.quantity} />],
        ['Held', <Quantity value={lot.held_quantity} />],
        ['Made from', lot.parents.length > 0 && <Value type={RwaParents} value={lot.parents} />],
      ]}
    >
      {({ controls, metadata }) => (
        <>
          <Card title="Controls">
            <Value type={RwaControls} value={controls} />
          </Card>
          <MetadataCard metadata={metadata} />
        </>
      )}
    </ObjectPage>
  );
}
