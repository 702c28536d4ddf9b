import { type BlockReply, type BlockSummaryReply, ToriiError } from '@iroha-ts/client';
import type { ReactNode } from 'react';
import { useChain } from '../chain/peer.js';
import { FINAL, useRead } from '../chain/use-read.js';
import { hrefOf } from '../location.js';
import { Notice } from '../parts/notice.js';
import { type IdProps, ObjectPage } from '../parts/object-page.js';
import { Page } from '../parts/page.js';
import { PagedList } from '../parts/paged-list.js';
import type { TableLayout } from '../parts/table.js';
import { formatCount, toWords } from '../values/format.js';
import { HashLink, NameLink, PeerLink } from '../values/links.js';
import { Age, FullId, Time } from '../values/scalars.js';
import { TransactionList } from './transactions.js';

export const BLOCKS: TableLayout<BlockSummaryReply> = {
  keyOf: ({ height }) => height,
  columns: [
    { title: 'Height', cell: ({ height }) => <NameLink to="blocks" id={height} /> },
    { title: 'Hash', cell: ({ hash }) => <HashLink to="blocks" id={hash} /> },
    { title: 'Proposer', cell: (block) => <Proposer {...block} /> },
    { title: 'Transactions', cell: (it) => formatCount(it.transaction_count), isNumeric: true },
    { title: 'Age', cell: (block) => <Age ms={block.creation_time_ms} />, isNumeric: true },
  ],
};

/** The genesis key is no peer's. */
function Proposer({ height, proposer }: BlockSummaryReply): ReactNode {
  return height === 1 ? 'Genesis' : <PeerLink id={proposer} />;
}

export function BlocksPage(): ReactNode {
  return (
    <Page title="Blocks">
      <PagedList
        readKey={['blocks']}
        read={(client, request) => client.history.blocks(request)}
        layout={BLOCKS}
        empty="There are no blocks yet."
      />
    </Page>
  );
}

function Neighbours({ height }: { readonly height: number }): ReactNode {
  const top = useChain().height;
  return (
    <nav className="pager" aria-label="Other blocks">
      {height > 1 && <a href={hrefOf('blocks', height - 1)}>Previous</a>}
      {height < top && <a href={hrefOf('blocks', height + 1)}>Next</a>}
    </nav>
  );
}

/** `id` is a height or a hash. */
export function BlockPage({ id }: IdProps): ReactNode {
  const reading = useRead<BlockReply>(
    ['block', id],
    async (client, options) => {
      const height = /^\d{1,15}$/.test(id)
        ? id
        : (await client.search(id, options)).find(({ kind }) => kind === 'blocks')?.id;
      const block = height === undefined ? undefined : await client.block(Number(height));
      if (block) return block;
      const message = `This peer has no such block. Its latest is ${options.minHeight ?? 0}.`;
      throw new ToriiError(404, 'block_not_found', message);
    },
    FINAL,
  );
  const height = reading.value?.height;
  return (
    <ObjectPage
      kind="Block"
      title={`${height ?? id}`}
      aside={height && <Neighbours height={height} />}
      reading={reading}
      facts={(block) => [
        ['Hash', <FullId>{block.hash}</FullId>],
        ['Created', <Time ms={block.creation_time_ms} />],
        ['Proposer', <Proposer {...block} />],
        ['View', block.view],
        ['Transactions', formatCount(block.transaction_count)],
        ['State root', <FullId>{block.state_root}</FullId>],
        ['Parent', block.prev_block_hash && <HashLink to="blocks" id={block.prev_block_hash} />],
      ]}
    >
      {(block) => (
        <>
          {block.evidence.map(({ kind, offender, height, view }, index) => (
            <Notice key={index} title={`Evidence: ${toWords(kind)}`} tone="bad">
              <PeerLink id={offender} /> signed twice at height {height}, in view {view}.
            </Notice>
          ))}
          <TransactionList title="Transactions" block={block.height} empty="This block has none." />
        </>
      )}
    </ObjectPage>
  );
}
