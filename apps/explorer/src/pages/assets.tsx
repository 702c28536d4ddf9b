import { type AssetDefinition, formatAssetDefinitionId, formatMintable } from '@iroha-ts/model';
import type { ReactNode } from 'react';
import {
  CollectionList,
  CollectionPage,
  MetadataCard,
  Related,
  useObject,
} from '../parts/collection.js';
import { type IdProps, ObjectPage } from '../parts/object-page.js';
import type { TableLayout } from '../parts/table.js';
import { abridged, toWords } from '../values/format.js';
import { AccountLink, AssetLink } from '../values/links.js';
import { FullId, Quantity, Text } from '../values/scalars.js';
import { HOLDERS } from './balances.js';
import { OWNER } from './columns.js';

export const ASSETS: TableLayout<AssetDefinition> = {
  keyOf: ({ id }) => id,
  columns: [
    { title: 'Asset', cell: ({ id }) => <AssetLink id={id} /> },
    { title: 'Name', cell: ({ name }) => <Text>{name}</Text> },
    OWNER,
    { title: 'Supply', cell: (it) => <Quantity value={it.total_quantity} />, isNumeric: true },
  ],
};

export function AssetsPage(): ReactNode {
  return (
    <CollectionPage
      title="Assets"
      name="definitions"
      layout={ASSETS}
      empty="No asset is registered."
    />
  );
}

/** `id` is an address or an alias. */
export function AssetPage({ id }: IdProps): ReactNode {
  const reading = useObject('definitions', id);
  const address = reading.value ? formatAssetDefinitionId(reading.value.id) : id;
  return (
    <ObjectPage
      kind="Asset"
      title={reading.value?.alias ?? abridged(address, 24)}
      reading={reading}
      facts={(asset) => [
        ['Address', <FullId>{address}</FullId>],
        ['Name', asset.name !== '' && <Text>{asset.name}</Text>],
        ['Description', asset.description && <Text>{asset.description}</Text>],
        ['Owner', <AccountLink id={asset.owned_by} />],
        ['Supply', <Quantity value={asset.total_quantity} />],
        ['Mintable', formatMintable(asset.mintable)],
        ['Decimal places', asset.spec.scale ?? 'Any'],
        ['Balances', toWords(asset.balance_scope_policy)],
        ['Logo', asset.logo && <Text>{asset.logo}</Text>],
        ['See its', <Related id={address} to={[['Escrows', 'escrows', 'asset_definition']]} />],
      ]}
    >
      {({ metadata }) => (
        <>
          <CollectionList
            title="Holders"
            name="assets"
            where={{ asset: address }}
            sort="quantity:desc"
            layout={HOLDERS}
            empty="Nobody holds any."
          />
          <MetadataCard metadata={metadata} />
        </>
      )}
    </ObjectPage>
  );
}
