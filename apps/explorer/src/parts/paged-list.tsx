import type { ReadOptions, ToriiClient } from '@iroha-ts/client';
import type { HistoryPage } from '@iroha-ts/model';
import { type ReactNode, useEffect, useRef } from 'react';
import { useRead } from '../chain/use-read.js';
import { hrefWith, usePlace } from '../location.js';
import { formatCount } from '../values/format.js';
import { Loaded } from './loaded.js';
import { Card } from './page.js';
import { Table, type TableLayout } from './table.js';

const PAGE_ITEMS = 25;
const SECTION_ITEMS = 10;

export interface PageRequest extends ReadOptions {
  readonly limit: number;
  readonly cursor: string | undefined;
}

export interface ListProps {
  /** Absent if the list is the whole page. */
  readonly title?: string;
  /** What is said when it has no items. */
  readonly empty: string;
}

interface PagedListProps<Item> extends ListProps {
  readonly readKey: readonly unknown[];
  readonly read: (client: ToriiClient, request: PageRequest) => Promise<HistoryPage<Item>>;
  readonly layout: TableLayout<Item>;
}

/** A list whose cursor is in the URL. Each list of a page has a parameter of its own. */
export function PagedList<Item>(props: PagedListProps<Item>): ReactNode {
  const { title, empty, readKey, read, layout } = props;
  const place = usePlace();
  const parameter = title?.toLowerCase().replaceAll(' ', '_') ?? 'cursor';
  const cursor = place.parameters[parameter];
  const limit = title === undefined ? PAGE_ITEMS : SECTION_ITEMS;
  const reading = useRead<HistoryPage<Item>>([...readKey, limit, cursor], (client, options) =>
    read(client, { ...options, limit, cursor }),
  );
  const { total, next_cursor: next } = reading.value ?? {};

  // Cursors lead only forwards, so the way back is that by which this visit came.
  const earlier = useRef(new Map<string, string | undefined>()).current;
  const card = useRef<HTMLElement>(null);
  const shownCursor = useRef(cursor);
  useEffect(() => {
    if (next) earlier.set(next, cursor);
    if (shownCursor.current !== cursor) card.current?.focus();
    shownCursor.current = cursor;
  }, [earlier, cursor, next]);

  const link = (text: string, to: string | undefined): ReactNode => (
    <a href={hrefWith(place, { [parameter]: to })}>{text}</a>
  );
  const hasCount = typeof total === 'number' && total > 0;
  return (
    <Card title={title} ref={card}>
      <Loaded reading={reading}>
        {({ items }) =>
          items.length > 0 ? (
            <Table {...layout} items={items} />
          ) : (
            <p className="empty">{cursor || next ? 'Nothing is on this page.' : empty}</p>
          )
        }
      </Loaded>
      {(cursor || next) && (
        <nav className="pager" aria-label={`Pages of ${title ?? 'the list'}`}>
          {hasCount && <span className="muted">{formatCount(total)} in all</span>}
          {cursor && link('First', undefined)}
          {cursor && earlier.has(cursor) && link('Previous', earlier.get(cursor))}
          {next && link('Next', next)}
        </nav>
      )}
    </Card>
  );
}
