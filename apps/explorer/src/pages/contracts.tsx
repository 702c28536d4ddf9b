import type { Contract, Entrypoint } from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { useChain } from '../chain/peer.js';
import { Badge } from '../parts/badge.js';
import { CollectionList, CollectionPage, useObject } from '../parts/collection.js';
import { type IdProps, ObjectPage } from '../parts/object-page.js';
import { Card } from '../parts/page.js';
import { Table, type TableLayout } from '../parts/table.js';
import { abridged } from '../values/format.js';
import { AccountLink, HashLink, NameLink } from '../values/links.js';
import { FullId, None, Text } from '../values/scalars.js';
import { BALANCES } from './balances.js';

const deployedIn = (it: Contract): ReactNode => <NameLink to="blocks" id={it.deployed_at_height} />;
const codeOf = (text: string | null): ReactNode =>
  text ? (
    <span className="mono">
      <Text>{text}</Text>
    </span>
  ) : (
    <None />
  );

const CONTRACTS: TableLayout<Contract> = {
  keyOf: ({ address }) => address,
  columns: [
    { title: 'Address', cell: ({ address }) => <HashLink to="contracts" id={address} /> },
    { title: 'Deployer', cell: ({ deployer }) => <AccountLink id={deployer} /> },
    { title: 'Entry points', cell: ({ entrypoints }) => entrypoints.length, isNumeric: true },
    { title: 'Block', cell: deployedIn, isNumeric: true },
  ],
};

const ENTRYPOINTS: TableLayout<Entrypoint> = {
  keyOf: ({ name }) => name,
  columns: [
    { title: 'Name', cell: ({ name }) => codeOf(name) },
    { title: 'Kind', cell: ({ kind }) => <Badge status={kind} /> },
    {
      title: 'Parameters',
      cell: ({ parameters }) => codeOf(parameters.map((it) => `${it.name}: ${it.type}`).join(', ')),
    },
    { title: 'Returns', cell: ({ returns }) => codeOf(returns) },
  ],
};

export function ContractsPage(): ReactNode {
  return (
    <CollectionPage
      title="Contracts"
      name="contracts"
      layout={CONTRACTS}
      empty="No contract is deployed."
    />
  );
}

export function ContractPage({ id }: IdProps): ReactNode {
  const { client } = useChain();
  return (
    <ObjectPage
      kind="Contract"
      title={abridged(id)}
      reading={useObject('contracts', id)}
      facts={(contract) => [
        ['Address', <FullId>{contract.address}</FullId>],
        ['Acts as', <AccountLink id={contract.account} />],
        ['Deployer', <AccountLink id={contract.deployer} />],
        ['Deployed in block', deployedIn(contract)],
        ['Code hash', <FullId>{contract.code_hash}</FullId>],
      ]}
    >
      {({ account, entrypoints }) => (
        <>
          <Card title="Entry points">
            <Table {...ENTRYPOINTS} items={entrypoints} />
          </Card>
          <CollectionList
            title="Balances"
            name="assets"
            where={{ account_id: client.address(account) }}
            layout={BALANCES}
            empty="It holds no assets."
          />
        </>
      )}
    </ObjectPage>
  );
}
