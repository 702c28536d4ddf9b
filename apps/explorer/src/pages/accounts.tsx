import {
  type Account,
  type AccountId,
  type HeldPermission,
  Json,
  JSON_NULL,
  type Membership,
  type Permission,
  signatoryOf,
} from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { useAccountLabel } from '../chain/names.js';
import { useChain } from '../chain/peer.js';
import {
  CollectionList,
  CollectionPage,
  MetadataCard,
  Related,
  type Relation,
  useObject,
} from '../parts/collection.js';
import { type IdProps, ObjectPage } from '../parts/object-page.js';
import type { Column, TableLayout } from '../parts/table.js';
import { abridged, ADDRESS_HEAD } from '../values/format.js';
import { HashLink, NameLink } from '../values/links.js';
import { FullId, None, Text } from '../values/scalars.js';
import { Value } from '../values/value.js';
import { BALANCES } from './balances.js';
import { TransactionList } from './transactions.js';

function Address({ id }: { readonly id: AccountId }): ReactNode {
  return <HashLink to="accounts" id={useChain().client.address(id)} />;
}

function Label({ id }: { readonly id: AccountId }): ReactNode {
  const label = useAccountLabel(id);
  return label === undefined ? <None /> : <Text>{label}</Text>;
}

const homeOf = ({ home }: Account): ReactNode =>
  home === null ? <None /> : <NameLink to="domains" id={home} />;

export const ACCOUNTS: TableLayout<Account> = {
  keyOf: ({ id }) => id,
  columns: [
    { title: 'Address', cell: ({ id }) => <Address id={id} /> },
    { title: 'Label', cell: ({ id }) => <Label id={id} /> },
    { title: 'Home', cell: homeOf },
  ],
};

export const PERMISSION_COLUMNS: readonly Column<Permission>[] = [
  { title: 'Permission', cell: ({ name }) => <Text>{name}</Text> },
  {
    title: 'Applies to',
    cell: ({ payload }) =>
      payload === JSON_NULL ? (
        <span className="muted">the chain</span>
      ) : (
        <Value type={Json} value={payload} />
      ),
  },
];

export const keyOfPermission = ({ name, payload }: Permission): string => name + payload;

const PERMISSIONS: TableLayout<HeldPermission> = {
  keyOf: keyOfPermission,
  columns: PERMISSION_COLUMNS,
};

const ROLES: TableLayout<Membership> = {
  keyOf: ({ role }) => role,
  columns: [{ title: 'Role', cell: ({ role }) => <NameLink to="roles" id={role} /> }],
};

const OWNED: readonly Relation[] = [
  ['Domains', 'domains', 'owned_by'],
  ['Issued assets', 'assets', 'owned_by'],
  ['NFTs', 'nfts', 'owned_by'],
  ['RWAs', 'rwas', 'owned_by'],
  ['Escrows as seller', 'escrows', 'seller'],
  ['Escrows as buyer', 'escrows', 'buyer'],
  ['Triggers', 'triggers', 'authority'],
  ['Contracts', 'contracts', 'deployer'],
  ['Sites', 'sites', 'owned_by'],
  ['Apps', 'apps', 'owned_by'],
];

export function AccountsPage(): ReactNode {
  return (
    <CollectionPage
      title="Accounts"
      name="accounts"
      layout={ACCOUNTS}
      empty="There are no accounts."
    />
  );
}

/** `id` is an address or a label. */
export function AccountPage({ id }: IdProps): ReactNode {
  const { client } = useChain();
  const reading = useObject('accounts', id);
  const account = reading.value;
  return (
    <ObjectPage
      kind="Account"
      title={account?.label?.label ?? abridged(id, ADDRESS_HEAD)}
      reading={reading}
      facts={(found) => [
        ['Address', <FullId>{client.address(found.id)}</FullId>],
        ['Label', found.label && <Label id={found.id} />],
        ['Home', homeOf(found)],
        ['Public key', keyOf(found.id)],
        ['UAID', found.uaid && <FullId>{`uaid:${found.uaid}`}</FullId>],
        ['See its', <Related id={client.address(found.id)} to={OWNED} />],
      ]}
    >
      {(found) => <Holdings {...found} />}
    </ObjectPage>
  );
}

function keyOf(id: AccountId): ReactNode {
  const key = signatoryOf(id);
  return key === undefined ? 'Several keys sign for it' : <FullId>{key}</FullId>;
}

function Holdings({ id, metadata }: Account): ReactNode {
  const where = { account_id: useChain().client.address(id) };
  return (
    <>
      <CollectionList
        title="Balances"
        name="assets"
        where={where}
        layout={BALANCES}
        empty="It holds no assets."
      />
      <TransactionList title="Transactions sent" authority={id} empty="It has sent none." />
      <CollectionList
        title="Roles"
        name="memberships"
        where={where}
        layout={ROLES}
        empty="It has no roles."
      />
      <CollectionList
        title="Permissions"
        name="permissions"
        where={where}
        layout={PERMISSIONS}
        empty="It holds none of its own."
      />
      <MetadataCard metadata={metadata} />
    </>
  );
}
