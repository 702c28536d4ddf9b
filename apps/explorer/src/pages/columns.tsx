// Columns that the lists of several collections have.
import type { AccountId } from '@iroha-ts/model';
import type { Column } from '../parts/table.js';
import { AccountLink, NameLink } from '../values/links.js';

export const OWNER: Column<{ readonly owned_by: AccountId }> = {
  title: 'Owner',
  cell: ({ owned_by }) => <AccountLink id={owned_by} />,
};

/** For an id that people can read. */
export function idColumn(title: string, section: string): Column<{ readonly id: string }> {
  return { title, cell: ({ id }) => <NameLink to={section} id={id} /> };
}
