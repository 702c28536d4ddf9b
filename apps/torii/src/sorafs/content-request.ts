// Reads the path, the conditions and the range of a request for a file (RFC 9110).
import type { IncomingHttpHeaders } from 'node:http';
import { quote } from '@iroha-ts/codec';
import { HttpError } from '@iroha-ts/platform';

export interface ByteRange {
  readonly start: number;
  /** Exclusive. */
  readonly end: number;
}

/** The names in a path as a URL has it. One slash at its end is dropped. */
export function namesIn(path: string): string[] {
  const segments = path.split('/');
  if (segments.at(-1) === '') segments.pop();
  const refuse = (reason: string): never => {
    throw new HttpError(400, 'bad_path', `the path ${quote(path)} ${reason}`);
  };
  return segments.map((segment) => {
    const name = decoded(segment) ?? refuse('is not percent-encoded UTF-8');
    if (name === '..') refuse('would leave the archive');
    if (name === '' || name === '.') refuse('has a segment that names nothing');
    if (/[/\\\0]/.test(name)) refuse('has a slash, a backslash or a NUL within a name');
    return name;
  });
}

function decoded(segment: string): string | undefined {
  try {
    return decodeURIComponent(segment);
  } catch {
    return undefined;
  }
}

/** Whether the client's copy is current. Throws a 412 if it insists on another version. */
export function isUnchanged(headers: IncomingHttpHeaders, etag: string): boolean {
  const tagsIn = (list: string): string[] => list.split(',').map((tag) => tag.trim());
  const { 'if-match': wanted, 'if-none-match': known } = headers;
  if (wanted !== undefined && !tagsIn(wanted).some((tag) => tag === '*' || tag === etag)) {
    throw new HttpError(412, 'precondition_failed', `the file's ETag is ${etag}`);
  }
  return tagsIn(known ?? '').some((tag) => ['*', etag, `W/${etag}`].includes(tag));
}

/** Undefined for the whole file, which also answers several ranges and a malformed one. */
export function rangeOf(
  headers: IncomingHttpHeaders,
  etag: string,
  size: number,
): ByteRange | undefined {
  const [, first = '', last = ''] = /^bytes=\s*(\d*)-(\d*)\s*$/i.exec(headers.range ?? '') ?? [];
  if ((headers['if-range'] ?? etag) !== etag || first + last === '') return undefined;
  if (first !== '' && last !== '' && Number(last) < Number(first)) return undefined;
  const start = first === '' ? Math.max(0, size - Number(last)) : Number(first);
  const end = first === '' || last === '' ? size : Math.min(size, Number(last) + 1);
  if (start < end) return { start, end };
  const message = `the file has ${size} bytes, and none of them is in that range`;
  throw new HttpError(
    416,
    'range_not_satisfiable',
    message,
    {},
    { 'content-range': `bytes */${size}` },
  );
}
