// The list and the object page that every collection of the ledger has.
import { type ListOptions, type ToriiClient, ToriiError } from '@iroha-ts/client';
import {
  type CollectionName,
  type ItemOf,
  type ListSelection,
  type Metadata,
  type QueryPage,
  SELECTORS,
} from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { type Reading, useRead } from '../chain/use-read.js';
import { hrefOf, hrefWith, type Parameters, usePlace } from '../location.js';
import { abridged, toWords } from '../values/format.js';
import { MetadataEntries } from '../values/value.js';
import { Card, Page } from './page.js';
import { type ListProps, PagedList } from './paged-list.js';
import type { TableLayout } from './table.js';

interface CollectionProps<Name extends CollectionName> extends ListProps {
  readonly name: Name;
  readonly layout: TableLayout<ItemOf<Name>>;
  readonly where?: ListSelection<Name>;
  /** Given up where the list is too long for Torii to sort. */
  readonly sort?: string;
}

async function readPage<Name extends CollectionName>(
  client: ToriiClient,
  name: Name,
  options: ListOptions<Name>,
): Promise<QueryPage<ItemOf<Name>>> {
  try {
    return await client.list(name, options);
  } catch (error) {
    const isUnsortable =
      error instanceof ToriiError && ['query_too_costly', 'bad_cursor'].includes(error.code);
    if (!isUnsortable || options.sort === undefined) throw error;
    return client.list(name, { ...options, sort: undefined });
  }
}

export function CollectionList<Name extends CollectionName>(
  props: CollectionProps<Name>,
): ReactNode {
  const { name, where, sort, ...list } = props;
  return (
    <PagedList
      {...list}
      readKey={['list', name, where, sort]}
      read={(client, request) =>
        readPage(client, name, { ...request, where, sort, count: request.cursor === undefined })
      }
    />
  );
}

/** The selectors that are in force, each as a link that removes it. */
export function Selection({ where }: { readonly where: Parameters }): ReactNode {
  const place = usePlace();
  return Object.entries(where).map(([field, value = '']) => (
    <a
      key={field}
      className="chip"
      href={hrefWith(place, { [field]: undefined, cursor: undefined })}
      title="Remove this filter"
    >
      {toWords(field)}: <bdi>{abridged(value, 20)}</bdi> <span aria-label="(remove)">×</span>
    </a>
  ));
}

function useSelection(fields: readonly string[]): Parameters {
  const { parameters } = usePlace();
  return Object.fromEntries(
    Object.entries(parameters).filter(([field, value]) => value && fields.includes(field)),
  );
}

/** A whole collection, or the part that the URL selects, as in `#/nfts?owned_by=…`. */
export function CollectionPage<Name extends CollectionName>(
  props: Pick<CollectionProps<Name>, 'name' | 'layout' | 'empty'> & {
    readonly title: string;
    readonly children?: ReactNode;
  },
): ReactNode {
  const { title, empty, children, ...list } = props;
  const where = useSelection(Object.keys(SELECTORS[list.name]));
  const isWhole = Object.keys(where).length === 0;
  return (
    <Page title={title} aside={<Selection where={where} />}>
      {children}
      <CollectionList {...list} where={where} empty={isWhole ? empty : 'None match this filter.'} />
    </Page>
  );
}

export function useObject<Name extends CollectionName>(
  name: Name,
  id: string,
): Reading<ItemOf<Name>> {
  return useRead(['get', name, id], (client, options) => client.get(name, id, options));
}

export function MetadataCard(props: {
  readonly metadata: Metadata;
  readonly title?: string;
}): ReactNode {
  const { metadata, title = 'Metadata' } = props;
  return (
    metadata.size > 0 && (
      <Card title={title}>
        <MetadataEntries metadata={metadata} />
      </Card>
    )
  );
}

export type Relation = readonly [text: string, section: string, selector: string];

/** Links to the lists that one id selects. */
export function Related(props: {
  readonly id: string;
  readonly to: readonly Relation[];
}): ReactNode {
  return (
    <span className="chips">
      {props.to.map(([text, section, selector]) => (
        <a key={text} className="chip" href={hrefOf(section, undefined, { [selector]: props.id })}>
          {text}
        </a>
      ))}
    </span>
  );
}
