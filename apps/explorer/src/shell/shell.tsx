// What is around every page.
import { type MouseEvent, type ReactNode, useRef } from 'react';
import { usePeer } from '../chain/peer.js';
import { hrefOf, toriiUrl } from '../location.js';
import { Connection, ConnectionBanner } from './connection.js';
import { CurrentPage } from './current-page.js';
import { Menu } from './menu.js';
import { SearchBox } from './search-box.js';

function Footer(): ReactNode {
  const { chain, build } = usePeer().status ?? {};
  return (
    <footer className="muted">
      {chain && (
        <span>
          Chain <bdi className="mono">{chain.id}</bdi>
        </span>
      )}
      {build && <span>iroha-ts {build.version}</span>}
      <a href={toriiUrl('openapi')}>HTTP API</a>
    </footer>
  );
}

export function Shell(): ReactNode {
  const main = useRef<HTMLElement>(null);
  // The fragment names the page, so this link must not change it.
  const skip = (event: MouseEvent): void => {
    event.preventDefault();
    main.current?.focus();
  };
  return (
    <div className="shell">
      <a className="skip" href="#main" onClick={skip}>
        Skip to content
      </a>
      <header>
        <a className="brand" href={hrefOf('')}>
          <svg viewBox="0 0 24 24" aria-hidden="true">
            <path d="M12 1 22 6.5v11L12 23 2 17.5v-11z" />
            <path className="edges" d="M6 8.7 12 12l6-3.3M12 12v6.6" />
          </svg>
          <span>
            Iroha <span className="muted">explorer</span>
          </span>
        </a>
        <SearchBox />
        <Connection />
      </header>
      <Menu />
      <main id="main" ref={main} tabIndex={-1}>
        <ConnectionBanner />
        <CurrentPage />
      </main>
      <Footer />
    </div>
  );
}
