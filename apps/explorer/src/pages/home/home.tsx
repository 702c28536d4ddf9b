import type { BlockSummaryReply, PeerStatus, TransactionReply } from '@iroha-ts/client';
import type { ReactNode } from 'react';
import { usePeer } from '../../chain/peer.js';
import { readRecentBlocks, SHOWN_BLOCKS } from '../../chain/recent-blocks.js';
import { isPrivateChain, type Reading, useRead } from '../../chain/use-read.js';
import { hrefOf } from '../../location.js';
import { Failure, Loaded } from '../../parts/loaded.js';
import { Card, Page } from '../../parts/page.js';
import { Table, type TableLayout } from '../../parts/table.js';
import { formatCount } from '../../values/format.js';
import { BLOCKS } from '../blocks.js';
import { type Decoded, decodedPage, TRANSACTIONS } from '../transactions.js';
import { Throughput } from './throughput.js';
import { Validators } from './validators.js';

function Figures(): ReactNode {
  const status = usePeer().status as PeerStatus;
  const { blocks, txs_approved, txs_rejected, queue_size, commit_time_ms } = status;
  const figures = [
    ['Height', formatCount(blocks), 'the latest block'],
    [
      'Transactions',
      formatCount(txs_approved + txs_rejected),
      `${formatCount(txs_rejected)} rejected`,
    ],
    ['Commit time', `${formatCount(commit_time_ms)} ms`, 'of the latest block'],
    ['Queue', formatCount(queue_size), 'waiting for a block'],
  ];
  return (
    <dl className="tiles">
      {figures.map(([name, figure, note]) => (
        <div key={name} className="card">
          <dt>{name}</dt>
          <dd className="figure">{figure}</dd>
          <dd className="muted">{note}</dd>
        </div>
      ))}
    </dl>
  );
}

interface LatestProps<Item> {
  readonly section: string;
  readonly reading: Reading<readonly Item[]>;
  readonly layout: TableLayout<Item>;
  /** The titles of the columns that fit. */
  readonly columns: readonly string[];
}

function Latest<Item>({ section, reading, layout, columns }: LatestProps<Item>): ReactNode {
  return (
    <Card title={`Latest ${section}`} aside={<a href={hrefOf(section)}>All {section}</a>}>
      <Loaded reading={reading}>
        {(items) => (
          <Table
            {...layout}
            columns={layout.columns.filter(({ title }) => columns.includes(title))}
            items={items.slice(0, SHOWN_BLOCKS)}
          />
        )}
      </Loaded>
    </Card>
  );
}

function Activity({
  blocks,
}: {
  readonly blocks: Reading<readonly BlockSummaryReply[]>;
}): ReactNode {
  const transactions = useRead<readonly Decoded<TransactionReply>[]>(
    ['latest transactions'],
    async (client, options) => {
      const page = await client.history.transactions({ ...options, limit: SHOWN_BLOCKS });
      return decodedPage(page, client.context).items;
    },
  );
  return (
    <>
      <div className="pair">
        <Throughput blocks={blocks} />
        <Validators />
      </div>
      <div className="pair uneven">
        <Latest
          section="blocks"
          reading={blocks}
          layout={{ ...BLOCKS, isCompact: true }}
          columns={['Height', 'Transactions', 'Age']}
        />
        <Latest
          section="transactions"
          reading={transactions}
          layout={TRANSACTIONS}
          columns={['Hash', 'Status', 'Action']}
        />
      </div>
    </>
  );
}

export function HomePage(): ReactNode {
  const blocks = useRead(['recent blocks'], readRecentBlocks);
  const { failure } = blocks;
  return (
    <Page title="Overview">
      <Figures />
      {failure && isPrivateChain(failure) ? (
        <Failure failure={failure} />
      ) : (
        <Activity blocks={blocks} />
      )}
    </Page>
  );
}
