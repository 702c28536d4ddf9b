import { MAX_SEARCH_LENGTH } from '@iroha-ts/model';
import { type ReactNode, type SyntheticEvent, useEffect, useRef } from 'react';
import { hrefOf } from '../location.js';

const SEARCH_KEY = '/';

export function SearchBox(): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const isPlain = !event.ctrlKey && !event.metaKey;
      if (event.key !== SEARCH_KEY || !isPlain || event.target === input.current) return;
      event.preventDefault();
      input.current?.focus();
      input.current?.select();
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, []);
  const search = (event: SyntheticEvent): void => {
    event.preventDefault();
    const q = input.current?.value.trim();
    if (q) location.hash = hrefOf('search', undefined, { q });
  };
  return (
    <search>
      <form onSubmit={search}>
        <input
          ref={input}
          type="search"
          aria-label="Search by any id"
          aria-keyshortcuts={SEARCH_KEY}
          placeholder="Height, hash, id or name"
          maxLength={MAX_SEARCH_LENGTH}
          autoCapitalize="none"
          autoComplete="off"
          autoCorrect="off"
          spellCheck={false}
        />
        <kbd aria-hidden="true">{SEARCH_KEY}</kbd>
      </form>
    </search>
  );
}
