// A page is named in the URL's fragment, as `#/blocks/5?cursor=…`. Any id is safe there, even `..`,
// and Torii serves one document under whatever prefix a proxy gives it.
import { useMemo, useSyncExternalStore } from 'react';

export type Parameters = Readonly<Record<string, string | undefined>>;

export interface Place {
  /** Empty for the home page. */
  readonly section: string;
  readonly id: string | undefined;
  readonly parameters: Parameters;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function parsePlace(fragment: string): Place {
  const [, section = '', id, query] =
    /^#?\/?([^/?]*)(?:\/([^?]+)?)?(?:\?(.*))?$/s.exec(fragment) ?? [];
  return {
    section,
    id: id === undefined ? undefined : decoded(id),
    parameters: Object.fromEntries(new URLSearchParams(query)),
  };
}

export function hrefOf(section: string, id?: string | number, parameters: Parameters = {}): string {
  const given = Object.entries(parameters).filter((entry): entry is [string, string] => !!entry[1]);
  const query = given.length > 0 ? `?${new URLSearchParams(given).toString()}` : '';
  return `#/${section}${id === undefined ? '' : `/${encodeURIComponent(id)}`}${query}`;
}

/** The same page with some parameters changed. Undefined removes one. */
export function hrefWith({ section, id, parameters }: Place, changes: Parameters): string {
  return hrefOf(section, id, { ...parameters, ...changes });
}

function subscribe(onChange: () => void): () => void {
  addEventListener('hashchange', onChange);
  return () => removeEventListener('hashchange', onChange);
}

export function usePlace(): Place {
  const fragment = useSyncExternalStore(subscribe, () => location.hash);
  return useMemo(() => parsePlace(fragment), [fragment]);
}

/** Of a route of the Torii that serves this page. */
export function toriiUrl(path = ''): string {
  return new URL(`./${path}`, location.origin + location.pathname).href;
}
