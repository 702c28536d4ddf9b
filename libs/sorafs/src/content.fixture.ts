import { createCipheriv } from 'node:crypto';
import { SF1 } from './index.js';

export const seeded = (numRuns) => ({ seed: 20_261_221, numRuns });
export const POLICY = { min_replicas: 1, storage_class: 'hot', retention_epoch: 0n };

/** The real rule with small sizes, so that a few bytes make many chunks. */
export const TINY = { ...SF1, handle: 'tiny', minSize: 4, maxSize: 24, breakMask: 7 };

/** The same bytes for the same arguments, which no chunker can predict. */
export function noise(length, seed = 0) {
  const cipher = createCipheriv('aes-128-ctr', Buffer.alloc(16, seed), Buffer.alloc(16));
  return new Uint8Array(cipher.update(Buffer.alloc(length)));
}

export function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export const hex = (...pieces) => Buffer.concat(pieces).toString('hex');

export function chunksFrom(payload) {
  return async ({ offset, length }) => payload.subarray(offset, offset + length);
}
