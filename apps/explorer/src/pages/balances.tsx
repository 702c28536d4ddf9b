import { type Balance, formatAssetScope } from '@iroha-ts/model';
import type { Column, TableLayout } from '../parts/table.js';
import { AccountLink, AssetLink } from '../values/links.js';
import { Quantity } from '../values/scalars.js';

function layoutOf(first: Column<Balance>): TableLayout<Balance> {
  return {
    keyOf: ({ asset, account_id, scope }) => `${asset} ${account_id} ${formatAssetScope(scope)}`,
    columns: [
      first,
      {
        title: 'Scope',
        cell: ({ scope }) => <span className="muted">{formatAssetScope(scope)}</span>,
      },
      { title: 'Quantity', cell: ({ quantity }) => <Quantity value={quantity} />, isNumeric: true },
    ],
  };
}

/** Of one account. */
export const BALANCES = layoutOf({ title: 'Asset', cell: ({ asset }) => <AssetLink id={asset} /> });

/** Of one asset. */
export const HOLDERS = layoutOf({
  title: 'Account',
  cell: ({ account_id }) => <AccountLink id={account_id} />,
});
