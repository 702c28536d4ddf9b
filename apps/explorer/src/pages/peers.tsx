import type { PeerView, Stake } from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { CollectionList, CollectionPage, useObject } from '../parts/collection.js';
import { type IdProps, ObjectPage } from '../parts/object-page.js';
import type { TableLayout } from '../parts/table.js';
import { abridged } from '../values/format.js';
import { AccountLink, PeerLink } from '../values/links.js';
import { FullId, Quantity } from '../values/scalars.js';

const PEERS: TableLayout<PeerView> = {
  isCompact: true,
  keyOf: ({ id }) => id,
  columns: [
    { title: 'Key', cell: ({ id }) => <PeerLink id={id} /> },
    { title: 'Active from height', cell: ({ active_from }) => active_from, isNumeric: true },
  ],
};

const STAKES: TableLayout<Stake> = {
  keyOf: ({ account }) => account,
  columns: [
    { title: 'Account', cell: ({ account }) => <AccountLink id={account} /> },
    { title: 'Bonded', cell: ({ bonded }) => <Quantity value={bonded} />, isNumeric: true },
  ],
};

export function PeersPage(): ReactNode {
  return (
    <CollectionPage title="Peers" name="peers" layout={PEERS} empty="No peer is registered." />
  );
}

export function PeerPage({ id }: IdProps): ReactNode {
  return (
    <ObjectPage
      kind="Peer"
      title={abridged(id)}
      reading={useObject('peers', id)}
      facts={(peer) => [
        ['Public key', <FullId>{peer.id}</FullId>],
        ['Active from height', peer.active_from],
      ]}
    >
      {({ id: peer }) => (
        <CollectionList
          title="Stakes"
          name="stakes"
          where={{ peer }}
          layout={STAKES}
          empty="Nothing is staked behind it."
        />
      )}
    </ObjectPage>
  );
}
