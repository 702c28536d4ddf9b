// A directory as SoraFS holds it: one CAR, whose root the record names.
import { concatBytes } from '@iroha-ts/codec';
import type { CryptoSuite } from '@iroha-ts/crypto';
import type { BuiltDirectory, PublishedDirectory } from '@iroha-ts/model';
import { unpackInMemory } from '@iroha-ts/sorafs';
import {
  type Listing,
  LISTING_FILE,
  MAX_DIRECTORY_BYTES,
  readListing,
  requireAnchored,
} from './directory.js';
import { invalidDirectory } from './errors.js';
import { examineDirectory, type ResolverVerdict } from './trust.js';

export interface OpenedDirectory {
  readonly car: Uint8Array;
  readonly listing: Listing;
  /** The listing and the attestations that it names, by path. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** Examined, and still to be judged by `judgeNow`. */
  readonly resolvers: readonly ResolverVerdict[];
}

/** Throws a CodedError unless the archive is the one that the record anchors. */
export async function openDirectory(
  car: Uint8Array,
  record: BuiltDirectory,
  crypto: CryptoSuite,
): Promise<OpenedDirectory> {
  const archive = await unpackInMemory(car);
  if (archive.root !== record.proof_manifest_cid) {
    const reason = `its archive is ${archive.root}, and the record has ${record.proof_manifest_cid}`;
    throw invalidDirectory(reason);
  }
  const bytes = archive.files.get(LISTING_FILE);
  if (!bytes) throw invalidDirectory(`it has no ${LISTING_FILE}`);
  const listing = requireAnchored(readListing(bytes), record);
  const listed = new Set([LISTING_FILE, ...listing.rad.map(({ file }) => file)]);
  const files = new Map([...archive.files].filter(([path]) => listed.has(path)));
  return { car, listing, files, resolvers: examineDirectory(listing, files, crypto) };
}

/** Joins the pieces of a directory's archive, and stops reading once they are too many. */
export async function collectArchive(
  pieces: AsyncIterable<Uint8Array | { readonly data: Uint8Array }>,
): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const piece of pieces) {
    const bytes = 'data' in piece ? piece.data : piece;
    if ((length += bytes.length) > MAX_DIRECTORY_BYTES) {
      throw invalidDirectory(`its archive is over ${MAX_DIRECTORY_BYTES} bytes`);
    }
    parts.push(bytes);
  }
  return concatBytes(...parts);
}

/** Keeps the directory that was last asked for. Callers share one reading, and a failure is not kept. */
export class DirectoryCache {
  private kept:
    { readonly sequence: number; readonly opened: Promise<OpenedDirectory> } | undefined;

  constructor(
    private readonly readCar: (manifestDigest: string) => Parameters<typeof collectArchive>[0],
    private readonly crypto: CryptoSuite,
  ) {}

  load({ sequence, manifest_digest, record }: PublishedDirectory): Promise<OpenedDirectory> {
    if (this.kept?.sequence === sequence) return this.kept.opened;
    const opened = collectArchive(this.readCar(manifest_digest)).then((car) =>
      openDirectory(car, record, this.crypto),
    );
    this.kept = { sequence, opened };
    opened.catch(() => {
      if (this.kept?.opened === opened) this.kept = undefined;
    });
    return opened;
  }
}
