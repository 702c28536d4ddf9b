import { randomUUID } from 'node:crypto';
import { appendFile, chmod, mkdir, readdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { SorafsService } from '@iroha-ts/contracts';
import { tables } from '@iroha-ts/ledger';
import type { PlaneLedger } from '@iroha-ts/planes';
import type { RpcClient } from '@iroha-ts/platform';
import {
  checkPlan,
  decodeManifest,
  type Manifest,
  manifestDigest,
  type Plan,
  PlanFrame,
  readCar,
} from '@iroha-ts/sorafs';
import type { HostMetrics } from '../metrics.js';
import { makeOwnFolder } from './host-folder.js';

/** Fetching it again would not help. */
export class BadBundle extends Error {}

export interface BundleSources {
  readonly ledger: Pick<PlaneLedger, 'find'>;
  readonly sorafs: Pick<RpcClient<typeof SorafsService>, 'readPlan' | 'readCar'>;
  readonly maxBytes: number;
  readonly counts: HostMetrics['fetches'];
  readonly signal: AbortSignal;
}

/** Bundles as folders. Each is fetched and checked anew after a restart, so none needs syncing. */
export class Bundles {
  private readonly folders = new Map<string, Promise<string>>();

  constructor(
    private readonly dir: string,
    private readonly sources: BundleSources,
  ) {}

  async open(): Promise<void> {
    await rm(this.dir, { recursive: true, force: true });
    await makeOwnFolder(this.dir);
  }

  /** Callers share one fetch, and a failure is not kept. */
  folderOf(digest: string): Promise<string> {
    const known = this.folders.get(digest);
    if (known) return known;
    const fetching = this.fetch(digest);
    this.folders.set(digest, fetching);
    fetching.catch(() => {
      if (this.folders.get(digest) === fetching) this.folders.delete(digest);
    });
    return fetching;
  }

  keepOnly(digests: ReadonlySet<string>): void {
    for (const [digest, fetching] of this.folders) {
      if (digests.has(digest)) continue;
      this.folders.delete(digest);
      fetching.then((folder) => rm(folder, { recursive: true })).catch(() => undefined);
    }
  }

  private async fetch(digest: string): Promise<string> {
    const { sorafs, signal, counts } = this.sources;
    const folder = join(this.dir, randomUUID());
    try {
      const manifest = await this.manifestOf(digest);
      const name = { digest, token: '' };
      const plan = PlanFrame.decode((await sorafs.readPlan(name, { signal })).data);
      checkPlan(manifest, plan);
      await unpack(folder, manifest, plan, sorafs.readCar(name, { signal }));
      counts.fetched++;
      return folder;
    } catch (error) {
      counts.failed++;
      await rm(folder, { recursive: true, force: true });
      throw error;
    }
  }

  private async manifestOf(digest: string): Promise<Manifest> {
    const { ledger, maxBytes } = this.sources;
    for await (const [, pin] of ledger.find(tables.pins, 'digest', digest)) {
      if (manifestDigest(pin.manifest) !== digest) continue;
      if (pin.content_length <= maxBytes) return decodeManifest(pin.manifest);
      throw new BadBundle(`its bundle is over this host's limit of ${maxBytes} bytes`);
    }
    throw new Error('it is not pinned');
  }
}

async function unpack(
  folder: string,
  manifest: Manifest,
  { files }: Plan,
  pieces: AsyncIterable<{ data: Uint8Array }>,
): Promise<void> {
  if (files[0]?.path.length === 0) throw new BadBundle('its bundle is one file, not a folder');
  const paths = files.map(({ path }) => join(folder, ...path));
  const pathOfChunk = files.flatMap(({ chunkCount }, at) => Array<number>(chunkCount).fill(at));
  for (const parent of new Set([folder, ...paths.map((path) => dirname(path))])) {
    await mkdir(parent, { recursive: true });
  }
  async function* car(): AsyncGenerator<Uint8Array> {
    for await (const { data } of pieces) yield data;
  }
  await readCar(car(), {
    manifest,
    onChunk(bytes, _, index) {
      const path = paths[pathOfChunk[index] ?? -1];
      if (path === undefined) throw new Error('the archive has more chunks than its plan');
      return appendFile(path, bytes);
    },
  });
  // SoraFS keeps no modes, and the replica may be another user.
  for (const path of ['', ...(await readdir(folder, { recursive: true }))]) {
    await chmod(join(folder, path), 0o755);
  }
}
