import type { Membership, RoleView } from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { CollectionList, CollectionPage, useObject } from '../parts/collection.js';
import { Loaded } from '../parts/loaded.js';
import type { IdProps } from '../parts/object-page.js';
import { Card, Page } from '../parts/page.js';
import { Some } from '../parts/some.js';
import { Table, type TableLayout } from '../parts/table.js';
import { formatCount } from '../values/format.js';
import { AccountLink } from '../values/links.js';
import { keyOfPermission, PERMISSION_COLUMNS } from './accounts.js';
import { idColumn } from './columns.js';

const ROLES: TableLayout<RoleView> = {
  isCompact: true,
  keyOf: ({ id }) => id,
  columns: [
    idColumn('Role', 'roles'),
    { title: 'Permissions', cell: (role) => formatCount(role.permissions.length), isNumeric: true },
  ],
};

const MEMBERS: TableLayout<Membership> = {
  keyOf: ({ account_id }) => account_id,
  columns: [{ title: 'Account', cell: ({ account_id }) => <AccountLink id={account_id} /> }],
};

export function RolesPage(): ReactNode {
  return (
    <CollectionPage title="Roles" name="roles" layout={ROLES} empty="No role is registered." />
  );
}

export function RolePage({ id }: IdProps): ReactNode {
  return (
    <Page kind="Role" title={id}>
      <Loaded reading={useObject('roles', id)}>
        {({ id: role, permissions }) => (
          <>
            <Card title="Permissions">
              {permissions.length === 0 ? (
                <p className="empty">It gives none.</p>
              ) : (
                <Some items={permissions}>
                  {(items) => (
                    <Table columns={PERMISSION_COLUMNS} keyOf={keyOfPermission} items={items} />
                  )}
                </Some>
              )}
            </Card>
            <CollectionList
              title="Holders"
              name="memberships"
              where={{ role }}
              layout={MEMBERS}
              empty="No account has it."
            />
          </>
        )}
      </Loaded>
    </Page>
  );
}
