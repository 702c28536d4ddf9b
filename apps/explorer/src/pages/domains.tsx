import type { Domain } from '@iroha-ts/model';
import type { ReactNode } from 'react';
import {
  CollectionList,
  CollectionPage,
  MetadataCard,
  Related,
  type Relation,
  useObject,
} from '../parts/collection.js';
import { type IdProps, ObjectPage } from '../parts/object-page.js';
import type { TableLayout } from '../parts/table.js';
import { AccountLink } from '../values/links.js';
import { Text } from '../values/scalars.js';
import { ACCOUNTS } from './accounts.js';
import { ASSETS } from './assets.js';
import { idColumn, OWNER } from './columns.js';

const DOMAINS: TableLayout<Domain> = {
  keyOf: ({ id }) => id,
  columns: [idColumn('Domain', 'domains'), OWNER],
};

const CONTENTS: readonly Relation[] = [
  ['NFTs', 'nfts', 'domain'],
  ['RWAs', 'rwas', 'domain'],
];

export function DomainsPage(): ReactNode {
  return (
    <CollectionPage
      title="Domains"
      name="domains"
      layout={DOMAINS}
      empty="No domain is registered."
    />
  );
}

export function DomainPage({ id }: IdProps): ReactNode {
  return (
    <ObjectPage
      kind="Domain"
      title={id}
      reading={useObject('domains', id)}
      facts={({ owned_by, logo }) => [
        ['Owner', <AccountLink id={owned_by} />],
        ['Logo', logo && <Text>{logo}</Text>],
        ['See its', <Related id={id} to={CONTENTS} />],
      ]}
    >
      {({ id: domain, metadata }) => (
        <>
          <CollectionList
            title="Accounts"
            name="accounts"
            where={{ domain }}
            layout={ACCOUNTS}
            empty="No account has its home here."
          />
          <CollectionList
            title="Assets"
            name="definitions"
            where={{ domain }}
            layout={ASSETS}
            empty="It has no assets."
          />
          <MetadataCard metadata={metadata} />
        </>
      )}
    </ObjectPage>
  );
}
