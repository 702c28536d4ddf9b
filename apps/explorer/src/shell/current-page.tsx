import { Component, type ReactNode, useMemo } from 'react';
import { usePeer } from '../chain/peer.js';
import { hrefOf, usePlace } from '../location.js';
import { SearchPage } from '../pages/search.js';
import { SECTIONS } from '../pages/sections.js';
import { Failure, Loading } from '../parts/loaded.js';
import { Notice } from '../parts/notice.js';
import { Page } from '../parts/page.js';

/** Keeps the menu and the search box when a page cannot be drawn. */
class Boundary extends Component<{ readonly children: ReactNode }, { readonly failure?: Error }> {
  override state: { readonly failure?: Error } = {};

  static getDerivedStateFromError(failure: Error): { failure: Error } {
    return { failure };
  }

  override render(): ReactNode {
    const { failure } = this.state;
    return failure ? <Failure failure={failure} /> : this.props.children;
  }
}

function pageAt(path: string, id: string | undefined): ReactNode {
  if (path === 'search') return <SearchPage />;
  const { List, One } = SECTIONS.find((section) => section.path === path) ?? {};
  if (List && id === undefined) return <List />;
  if (One && id !== undefined) return <One id={id} />;
  return (
    <Page title="No such page">
      <Notice title="The explorer has no page at this address">
        Choose one from the menu, or go to <a href={hrefOf('')}>the overview</a>.
      </Notice>
    </Page>
  );
}

export function CurrentPage(): ReactNode {
  const { status, failure } = usePeer();
  const { section, id } = usePlace();
  const page = useMemo(
    () => <Boundary key={hrefOf(section, id)}>{pageAt(section, id)}</Boundary>,
    [section, id],
  );
  if (!status) return failure ? null : <Loading what="Connecting to the peer…" />;
  return status.chain ? page : <Loading what="This peer is waiting for its genesis block…" />;
}
