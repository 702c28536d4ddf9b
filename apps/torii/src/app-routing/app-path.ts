import { namesIn } from '../sorafs/content-request.js';

/** One reading of a request's path, from which both its route and what is passed on follow. */
export interface AppPath {
  /** From the site's root, to match routes with. No segment hides a slash or a dot segment. */
  readonly decoded: string;
  /** The same for a URL. Only the escapes that never matter are undone (RFC 3986, 6.2.2.2). */
  readonly encoded: string;
}

/** `path` is as in the URL, after the slash of the site's root. Throws a 400 for an unsafe one. */
export function readAppPath(path: string): AppPath {
  const decoded = `/${namesIn(path).join('/')}`;
  const encoded = path.replace(/%[\da-f]{2}|#/gi, (escape) => {
    // A service would take it to end the path, which then might lie outside its prefix.
    if (escape === '#') return '%23';
    const character = String.fromCharCode(parseInt(escape.slice(1), 16));
    return /[\w.~-]/.test(character) ? character : escape;
  });
  return { decoded, encoded: `/${encoded}` };
}
