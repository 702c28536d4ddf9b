import { type ReactNode, useState } from 'react';
import { hrefOf, usePlace } from '../location.js';
import { MENU } from '../pages/sections.js';

/** A column beside the page. On a narrow screen a button opens it, until the page changes. */
export function Menu(): ReactNode {
  const place = usePlace();
  const [openedAt, setOpenedAt] = useState<typeof place>();
  const isOpen = openedAt === place;
  return (
    <nav className="menu" aria-label="Pages">
      <button
        aria-expanded={isOpen}
        aria-controls="menu"
        onClick={() => setOpenedAt(isOpen ? undefined : place)}
      >
        Menu
      </button>
      <div id="menu" className={isOpen ? 'open' : undefined}>
        {Object.entries(MENU).map(([group, sections]) => (
          <div key={group}>
            <p className="muted">{group}</p>
            {sections.map(({ path, title }) => (
              <a
                key={path}
                href={hrefOf(path)}
                aria-current={path === place.section ? 'page' : undefined}
              >
                {title}
              </a>
            ))}
          </div>
        ))}
      </div>
    </nav>
  );
}
