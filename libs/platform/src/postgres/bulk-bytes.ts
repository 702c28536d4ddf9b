import type { Fragment, ISql } from 'postgres';

/**
 * A `bytea` expression for bytes that may run to megabytes. The driver sends only text, and its own
 * hex form takes twice the memory of base64, which sets off a full collection every block or two.
 */
export function bulkBytes(sql: ISql, bytes: Uint8Array): Fragment {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
  return sql`decode(${text}::text, 'base64')`;
}
