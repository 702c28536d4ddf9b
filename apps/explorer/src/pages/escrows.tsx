import type { AssetEscrow } from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { Badge } from '../parts/badge.js';
import { CollectionPage, useObject } from '../parts/collection.js';
import { Facts } from '../parts/facts.js';
import { type IdProps, ObjectPage } from '../parts/object-page.js';
import { Card } from '../parts/page.js';
import type { TableLayout } from '../parts/table.js';
import { abridged } from '../values/format.js';
import { AccountLink, Amount, HashLink } from '../values/links.js';
import { FullId, None, Quantity, Time } from '../values/scalars.js';

const amountOf = (it: AssetEscrow): ReactNode => (
  <Amount quantity={it.amount} of={it.asset_definition} />
);
const buyerOf = ({ buyer }: AssetEscrow): ReactNode =>
  buyer ? <AccountLink id={buyer} /> : <None />;
const timeOf = (ms: number | null): ReactNode => ms !== null && <Time ms={ms} />;
const evidenceOf = (hashes: readonly string[]): ReactNode =>
  hashes.length > 0 && hashes.map((hash, index) => <FullId key={index}>{hash}</FullId>);

const ESCROWS: TableLayout<AssetEscrow> = {
  keyOf: ({ id }) => id,
  columns: [
    { title: 'Escrow', cell: ({ id }) => <HashLink to="escrows" id={id} /> },
    { title: 'Status', cell: ({ status }) => <Badge status={status} /> },
    { title: 'Seller', cell: ({ seller }) => <AccountLink id={seller} /> },
    { title: 'Buyer', cell: buyerOf },
    { title: 'Amount', cell: amountOf },
  ],
};

export function EscrowsPage(): ReactNode {
  return (
    <CollectionPage
      title="Escrows"
      name="escrows"
      layout={ESCROWS}
      empty="No escrow has been opened."
    />
  );
}

export function EscrowPage({ id }: IdProps): ReactNode {
  const reading = useObject('escrows', id);
  return (
    <ObjectPage
      kind="Escrow"
      title={abridged(id)}
      aside={reading.value && <Badge status={reading.value.status} />}
      reading={reading}
      facts={(escrow) => [
        ['Id', <FullId>{escrow.id}</FullId>],
        ['Amount', amountOf(escrow)],
        ['Seller', <AccountLink id={escrow.seller} />],
        ['Buyer', buyerOf(escrow)],
        ['Opened', timeOf(escrow.created_at_ms)],
        ['Accepted', timeOf(escrow.accepted_at_ms)],
        ['Payment sent', timeOf(escrow.payment_sent_at_ms)],
        ['Disputed', timeOf(escrow.disputed_at_ms)],
        ['Closed', timeOf(escrow.closed_at_ms)],
        ['Evidence', evidenceOf(escrow.evidence_hashes)],
      ]}
    >
      {({ resolution }) =>
        resolution && (
          <Card title="Resolution">
            <Facts
              rows={[
                ['Resolver', <AccountLink id={resolution.resolver} />],
                ['To the buyer', <Quantity value={resolution.buyer_amount} />],
                ['To the seller', <Quantity value={resolution.seller_amount} />],
                ['Evidence', evidenceOf(resolution.evidence_hashes)],
              ]}
            />
          </Card>
        )
      }
    </ObjectPage>
  );
}
