import { ResolverDirectoryView } from '@iroha-ts/model';
import {
  LatestDirectory,
  MAX_DIRECTORY_BYTES,
  ResolverList,
  ResolverVerdict,
} from '@iroha-ts/soradns';
import { type ReadOptions, Transport } from './transport.js';

const DOWNLOAD_TIMEOUT_MS = 60_000;

/** A directory's record or archive, from any gateway or mirror. Nothing in it is verified. */
export async function fetchDirectoryFile(
  url: string,
  { signal }: Pick<ReadOptions, 'signal'> = {},
): Promise<Uint8Array> {
  const transport = new Transport({ toriiUrl: url, requestTimeoutMs: DOWNLOAD_TIMEOUT_MS });
  return transport.bytes(url.trim(), { signal, maxBytes: MAX_DIRECTORY_BYTES });
}

/** Resolver directories. Names are the collection `names`. */
export class SoradnsReads {
  constructor(private readonly transport: Transport) {}

  /** The release signers, the rotation policy, revocations, drafts and the latest directory. */
  directory(options: ReadOptions = {}): Promise<ResolverDirectoryView> {
    return this.transport.read('v1/soradns/directory', ResolverDirectoryView, options);
  }

  /** Rejects with `directory_not_found` until one is published. */
  latest(options: ReadOptions = {}): Promise<LatestDirectory> {
    return this.transport.read('v1/soradns/directory/latest', LatestDirectory, options);
  }

  /** The latest directory's CAR, unverified: `openDirectory` checks it against a record. */
  archive(options: ReadOptions = {}): AsyncIterable<Uint8Array> {
    const { signal, minHeight = this.transport.height } = options;
    return this.transport.stream('soradns/directory/latest.car', { signal, minHeight });
  }

  /** As the gateway judges them now. */
  resolvers(options: ReadOptions = {}): Promise<ResolverList> {
    return this.transport.read('v1/soradns/resolvers', ResolverList, options);
  }

  /** Rejects with `attestation_missing`, `attestation_expired` or the like unless it is trusted. */
  resolver(id: string, options: ReadOptions = {}): Promise<ResolverVerdict> {
    const path = `v1/soradns/resolvers/${encodeURIComponent(id)}`;
    return this.transport.read(path, ResolverVerdict, options);
  }
}
