import { compareUtf8, fromJson, named, sortedMap, withDefault } from '@iroha-ts/codec';
import { ANY_NETWORK } from '../ids/i105.js';
import { Name } from '../ids/name.js';
import { Json, jsonDepth } from './json.js';

export const Metadata = named('Metadata', sortedMap(Name, Json, compareUtf8, { paired: true }));
export type Metadata = ReadonlyMap<Name, Json>;

export const EMPTY_METADATA: Metadata = new Map();

/** A record's metadata, which JSON may leave out. */
export const MetadataField = withDefault(Metadata, EMPTY_METADATA);

/** Metadata from a plain object, such as `{ memo: 'rent' }`. */
export function metadataOf(entries: Readonly<Record<string, unknown>>): Metadata {
  return fromJson(Metadata, entries, ANY_NETWORK);
}

/** The map itself counts as one level, as it does for `max_metadata_depth`. */
export function metadataDepth(metadata: Metadata): number {
  let deepest = 0;
  for (const value of metadata.values()) deepest = Math.max(deepest, jsonDepth(value));
  return 1 + deepest;
}
