import { type Client, registerPin, renewPin, ToriiError } from '@iroha-ts/client';
import type { Hash } from '@iroha-ts/crypto';
import type { Metadata, Pin } from '@iroha-ts/model';
import * as sorafs from '@iroha-ts/sorafs';
import { CliError } from '../terminal/cli-error.js';

export interface Content {
  readonly manifest: Uint8Array;
  readonly archive: sorafs.Archive;
  readonly car: () => AsyncIterable<Uint8Array>;
}

export interface PinOptions {
  /** Attached to each transaction. */
  readonly metadata: Metadata;
  /** How long to wait for the replicas. With 0 the pin may still be Pending. */
  readonly timeoutMs?: number;
  readonly onStep?: (step: string) => void;
}

export interface Pinned {
  readonly pin: Pin;
  /** Undefined if the account had the pin already. */
  readonly transaction?: Hash;
}

/** Packs files without writing their archive anywhere: the upload reads them once more. */
export async function contentOf(
  files: readonly sorafs.SourceFile[],
  policy: sorafs.PinPolicy,
): Promise<Content> {
  const archive = await sorafs.packCar(files, () => undefined);
  const manifest = sorafs.encodeManifest(sorafs.buildManifest(archive, policy));
  return { manifest, archive, car: () => sorafs.repackCar(archive.plan, files) };
}

/** The client's own pin of a manifest, unless it has none or has retired it. */
export async function ownPin(client: Client, digest: string): Promise<Pin | undefined> {
  const pin = await client.find('pins', `${digest}/${client.address(client.account)}`);
  return pin?.status === 'Retired' ? undefined : pin;
}

/** Registers, uploads and waits for replicas. A second run does only what is still missing. */
export async function pinContent(
  client: Client,
  { manifest, archive, car }: Content,
  { metadata, timeoutMs, onStep }: PinOptions,
): Promise<Pinned> {
  const digest = sorafs.manifestDigest(manifest);
  const owner = client.address(client.account);
  const live = await ownPin(client, digest);
  const needsUpload = (live?.replicas.length ?? 0) === 0;
  if (needsUpload) await requireUploads(client);

  let transaction: Hash | undefined;
  if (!live) {
    onStep?.(`Pinning ${digest}`);
    transaction = (await client.execute([registerPin(manifest, archive)], { metadata })).hash;
  } else if (live.status === 'Active' && live.expires_at_ms !== null) {
    onStep?.(`Renewing ${digest}`);
    await client.execute([renewPin(digest)], { metadata });
  }
  if (needsUpload) {
    onStep?.(`Uploading ${archive.carSize} bytes`);
    await upload(client, digest, car());
  }
  if (timeoutMs === 0) return { pin: await client.sorafs.pin(digest, owner), transaction };
  onStep?.('Waiting for the replicas');
  return { pin: await client.sorafs.waitForReplicas(digest, { owner, timeoutMs }), transaction };
}

/** Asked first, so that no pin is left waiting for an upload that cannot be made. */
async function requireUploads(client: Client): Promise<void> {
  if ((await client.sorafs.state()).accepts_uploads) return;
  throw new CliError('bad_configuration', 'this peer stores no content; use another peer');
}

/** When the source fails, HTTP reports only a broken request, so the cause is kept here. */
async function upload(
  client: Client,
  digest: string,
  car: AsyncIterable<Uint8Array>,
): Promise<void> {
  let cause: unknown;
  async function* watched(): AsyncIterable<Uint8Array> {
    try {
      yield* car;
    } catch (error) {
      cause = error;
      throw error;
    }
  }
  try {
    await client.sorafs.upload(digest, watched());
  } catch (error) {
    throw error instanceof ToriiError ? error : (cause ?? error);
  }
}
