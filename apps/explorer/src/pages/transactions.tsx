import type { TransactionReply } from '@iroha-ts/client';
import { fromJson, type JsonContext } from '@iroha-ts/codec';
import { type AccountId, type HistoryPage, TransactionPayload } from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { Badge } from '../parts/badge.js';
import { Page } from '../parts/page.js';
import { type ListProps, PagedList } from '../parts/paged-list.js';
import type { TableLayout } from '../parts/table.js';
import { ExecutableSummary } from '../values/executable.js';
import { AccountLink, HashLink, NameLink } from '../values/links.js';
import { Age } from '../values/scalars.js';

export type Decoded<Reply extends TransactionReply> = Reply & {
  readonly signed: TransactionPayload;
};

export function decoded<Reply extends TransactionReply>(
  reply: Reply,
  context: JsonContext,
): Decoded<Reply> {
  return { ...reply, signed: fromJson(TransactionPayload, reply.payload, context) };
}

export function decodedPage(
  page: HistoryPage<TransactionReply>,
  context: JsonContext,
): HistoryPage<Decoded<TransactionReply>> {
  return { ...page, items: page.items.map((reply) => decoded(reply, context)) };
}

export const TRANSACTIONS: TableLayout<Decoded<TransactionReply>> = {
  keyOf: ({ hash }) => hash,
  columns: [
    { title: 'Hash', cell: ({ hash }) => <HashLink to="transactions" id={hash} /> },
    { title: 'Status', cell: ({ status }) => <Badge status={status} /> },
    { title: 'Action', cell: ({ signed }) => <ExecutableSummary executable={signed.executable} /> },
    { title: 'Sender', cell: ({ signed }) => <AccountLink id={signed.authority} /> },
    {
      title: 'Block',
      cell: (it) => <NameLink to="blocks" id={it.block_height} />,
      isNumeric: true,
    },
    { title: 'Age', cell: ({ timestamp_ms }) => <Age ms={timestamp_ms} />, isNumeric: true },
  ],
};

interface TransactionListProps extends ListProps {
  readonly authority?: AccountId;
  readonly block?: number;
}

export function TransactionList({ authority, block, ...list }: TransactionListProps): ReactNode {
  return (
    <PagedList
      {...list}
      readKey={['transactions', authority, block]}
      read={async (client, request) =>
        decodedPage(
          await client.history.transactions({ ...request, authority, block }),
          client.context,
        )
      }
      layout={TRANSACTIONS}
    />
  );
}

export function TransactionsPage(): ReactNode {
  return (
    <Page title="Transactions">
      <TransactionList empty="There are no transactions yet." />
    </Page>
  );
}
