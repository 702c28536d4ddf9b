import { utf8Length } from '@iroha-ts/codec';
import { EMPTY_METADATA, type Metadata, metadataDepth } from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { metadataKey } from '../state/keys.js';
import type { Table } from '../state/table.js';
import type { World } from '../state/world.js';

/** Of one object's keys and values together. */
const MAX_METADATA_BYTES = 256 * 1024;

/**
 * Stores a new object's metadata in an entry of its own, and gives the object without it. Otherwise
 * every mint or change of owner would write it again, and a small transaction could write gigabytes.
 */
export function detachMetadata<T extends { readonly id: string; readonly metadata: Metadata }>(
  world: World,
  table: Table<T>,
  object: T,
): T {
  const { id, metadata } = object;
  if (metadata.size === 0) return object;
  checkMetadata(world, metadata);
  world.metadata.set(metadataKey(table, id), metadata);
  return { ...object, metadata: EMPTY_METADATA };
}

function checkMetadata(world: World, metadata: Metadata): void {
  let bytes = 0;
  for (const [key, value] of metadata) bytes += utf8Length(key) + utf8Length(value);
  if (bytes > MAX_METADATA_BYTES) {
    const message = `the metadata has ${bytes} bytes; one object may have ${MAX_METADATA_BYTES}`;
    throw new RejectionError('limit_exceeded', message);
  }
  const depth = metadataDepth(metadata);
  const limit = world.parameters.get().transaction.max_metadata_depth;
  if (depth <= limit) return;
  const message = `the metadata has ${depth} levels; max_metadata_depth is ${limit}`;
  throw new RejectionError('limit_exceeded', message);
}
