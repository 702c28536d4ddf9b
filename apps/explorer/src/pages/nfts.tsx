import { type Nft, nftIdParts } from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { CollectionPage, MetadataCard, useObject } from '../parts/collection.js';
import { type IdProps, ObjectPage } from '../parts/object-page.js';
import type { TableLayout } from '../parts/table.js';
import { AccountLink, NameLink } from '../values/links.js';
import { FullId } from '../values/scalars.js';
import { idColumn, OWNER } from './columns.js';

const NFTS: TableLayout<Nft> = { keyOf: ({ id }) => id, columns: [idColumn('NFT', 'nfts'), OWNER] };

export function NftsPage(): ReactNode {
  return <CollectionPage title="NFTs" name="nfts" layout={NFTS} empty="No NFT is registered." />;
}

export function NftPage({ id }: IdProps): ReactNode {
  return (
    <ObjectPage
      kind="NFT"
      title={id}
      reading={useObject('nfts', id)}
      facts={(nft) => [
        ['Id', <FullId>{nft.id}</FullId>],
        ['Owner', <AccountLink id={nft.owned_by} />],
        ['Domain', <NameLink to="domains" id={nftIdParts(nft.id).domain} />],
      ]}
    >
      {({ content }) => <MetadataCard title="Content" metadata={content} />}
    </ObjectPage>
  );
}
