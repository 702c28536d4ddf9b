import { ClientError } from './errors.js';

/** An id as part of a URL. That drops `.` and `..`, however they are escaped; Torii trims the space. */
export function segment(id: string): string {
  const text = id.trim();
  if (text === '') throw new ClientError('bad_option', 'an id cannot be empty');
  return encodeURIComponent(/^\.\.?$/.test(text) ? `${text} ` : text);
}
