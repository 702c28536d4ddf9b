// A directory is a listing, a file for each attestation, and the tree that the ledger anchors.
import {
  boundedString,
  CodecError,
  concatBytes,
  encodeUtf8,
  fixedHex,
  fromHex,
  fromJson,
  type Infer,
  option,
  parseJsonFile,
  quote,
  safeU64,
  stringifyJson,
  struct,
  toHex,
  u32,
  vec,
} from '@iroha-ts/codec';
import { type BuiltDirectory, MAX_DIRECTORY_RESOLVERS } from '@iroha-ts/model';
import { sha256 } from '@noble/hashes/sha2.js';
import {
  type Attestation,
  attestationDigest,
  AttestationFrame,
  MAX_RAD_BYTES,
} from './attestation.js';
import { invalidDirectory } from './errors.js';
import { DIRECTORY_VERSION } from './record.js';

export const LISTING_FILE = 'directory.json';
const MAX_LISTING_BYTES = 256 * 1024;
/** Of the archive of a full directory, with room to spare. */
export const MAX_DIRECTORY_BYTES =
  2 * (MAX_LISTING_BYTES + MAX_DIRECTORY_RESOLVERS * MAX_RAD_BYTES);

/** It stays inside its folder on any file system, also one that ignores case. */
const RAD_FILE = /^rad\/[a-z0-9][a-z0-9._-]{0,99}\.norito$/;
const NO_ADDRESSES = { chainDiscriminant: 0 };
const Digest = fixedHex(32);

const Entry = struct({
  resolver_id: Digest,
  rad_sha256: Digest,
  leaf_hash: Digest,
  file: boundedString(255),
});

export const Listing = struct({
  version: u32,
  created_at_ms: safeU64,
  rad_count: u32,
  merkle_root: Digest,
  previous_root: option(Digest),
  /** By ascending resolver id. */
  rad: vec(Entry, { max: MAX_DIRECTORY_RESOLVERS }),
});
export type Listing = Infer<typeof Listing>;

/** The part of a record that its listing decides. */
export type ListingSummary = Omit<
  BuiltDirectory,
  'proof_manifest_cid' | 'builder_public_key' | 'builder_signature'
>;

function leafHash(radDigest: string): string {
  return toHex(sha256(concatBytes(Uint8Array.of(0), fromHex(radDigest))));
}

/** An odd node is paired with itself. Ids are distinct, so a repeated leaf cannot forge a root. */
function directoryRoot(leaves: readonly string[]): string {
  const [first, second] = leaves;
  if (first === undefined) throw invalidDirectory('it lists no resolver');
  if (second === undefined) return first;
  const parents = leaves
    .filter((_, at) => at % 2 === 0)
    .map((left, pair) => toHex(sha256(fromHex(`01${left}${leaves[2 * pair + 1] ?? left}`))));
  return directoryRoot(parents);
}

/** The files of a directory, from its attestations by file name, such as `resolver-a.norito`. */
export function buildDirectory(
  attestations: ReadonlyMap<string, Attestation>,
  dates: Pick<Listing, 'created_at_ms' | 'previous_root'>,
): { readonly files: Map<string, Uint8Array>; readonly summary: ListingSummary } {
  const files = new Map<string, Uint8Array>();
  const entries = [...attestations].map(([name, rad]) => {
    const [file, rad_sha256] = [`rad/${name}`, attestationDigest(rad)];
    files.set(file, AttestationFrame.encode(rad));
    return { resolver_id: rad.resolver_id, rad_sha256, leaf_hash: leafHash(rad_sha256), file };
  });
  entries.sort((left, right) => (left.resolver_id < right.resolver_id ? -1 : 1));
  const listing = checkListing({
    version: DIRECTORY_VERSION,
    ...dates,
    rad_count: entries.length,
    merkle_root: directoryRoot(entries.map(({ leaf_hash }) => leaf_hash)),
    rad: entries,
  });
  return { files: files.set(LISTING_FILE, listingBytes(listing)), summary: summaryOf(listing) };
}

/** Reads a listing, however its JSON is spaced. Throws a SoradnsError. */
export function readListing(bytes: Uint8Array): Listing {
  if (bytes.length > MAX_LISTING_BYTES)
    throw invalidDirectory(`it is over ${MAX_LISTING_BYTES} bytes`);
  try {
    return checkListing(fromJson(Listing, parseJsonFile(bytes), NO_ADDRESSES));
  } catch (error) {
    throw error instanceof CodecError
      ? invalidDirectory(`${LISTING_FILE}: ${error.message}`)
      : error;
  }
}

export function summaryOf(listing: Listing): ListingSummary {
  const { version, created_at_ms, rad_count, merkle_root, previous_root } = listing;
  return {
    root_hash: merkle_root,
    record_version: version,
    created_at_ms,
    rad_count,
    directory_json_sha256: toHex(sha256(listingBytes(listing))),
    previous_root,
  };
}

/** Throws a SoradnsError unless this is the listing that the record anchors. */
export function requireAnchored(listing: Listing, record: ListingSummary): Listing {
  const summary = summaryOf(listing);
  for (const field of Object.keys(summary) as (keyof ListingSummary)[]) {
    if (summary[field] === record[field]) continue;
    throw invalidDirectory(
      `its ${field} is ${summary[field]}, and the record has ${record[field]}`,
    );
  }
  return listing;
}

function listingBytes(listing: Listing): Uint8Array {
  return encodeUtf8(`${stringifyJson(Listing, listing, NO_ADDRESSES)}\n`);
}

function checkListing(listing: Listing): Listing {
  const { version, rad, rad_count, merkle_root } = listing;
  if (version !== DIRECTORY_VERSION) throw invalidDirectory(`its version is ${version}, not 1`);
  if (rad_count !== rad.length)
    throw invalidDirectory(`it counts ${rad_count} and lists ${rad.length}`);
  const files = new Set<string>();
  rad.forEach(({ resolver_id, rad_sha256, leaf_hash, file }, at) => {
    if (resolver_id <= (rad[at - 1]?.resolver_id ?? '')) {
      throw invalidDirectory(`resolver ${resolver_id} is listed twice, or out of order`);
    }
    if (!RAD_FILE.test(file)) {
      throw invalidDirectory(
        `${quote(file)} is not rad/NAME.norito, with a name of a-z, 0-9, ".", "_", "-"`,
      );
    }
    if (files.has(file)) throw invalidDirectory(`two resolvers have the file ${file}`);
    files.add(file);
    if (leaf_hash !== leafHash(rad_sha256)) throw invalidDirectory(`the leaf of ${file} is wrong`);
  });
  const root = directoryRoot(rad.map(({ leaf_hash }) => leaf_hash));
  if (root !== merkle_root)
    throw invalidDirectory(`its leaves give the root ${root}, not ${merkle_root}`);
  return listing;
}
