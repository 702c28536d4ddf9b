import { readdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Client } from '@iroha-ts/client';
import { toJson } from '@iroha-ts/codec';
import { Pin } from '@iroha-ts/model';
import { type Archive, type Manifest, readCar, SorafsError } from '@iroha-ts/sorafs';
import { type MetadataFlag, readMetadata } from '../../ledger/metadata-file.js';
import { CliError } from '../../terminal/cli-error.js';
import { inform } from '../../terminal/output.js';
import { connectSigner, type ToriiFlags } from '../connection.js';
import { checkChunkPlan, jsonText, readManifest, report } from '../files/artifacts.js';
import { readPieces } from '../files/source-files.js';
import { writeIfAsked } from '../files/staged-output.js';
import { pinContent } from '../pinning.js';

interface SubmitFlags extends ToriiFlags, MetadataFlag {
  readonly manifest: string;
  readonly car?: string;
  readonly chunkPlan?: string;
  readonly authority?: string;
  readonly timeout: number;
  readonly wait: boolean;
  readonly summaryOut?: string;
  readonly responseOut?: string;
}

export async function submit(flags: SubmitFlags): Promise<void> {
  const { bytes, digest, manifest } = await readManifest(flags.manifest);
  const [path, archive] = await findArchive(flags, manifest);
  await checkChunkPlan(flags.chunkPlan, archive.plan);
  const client = await connectSigner(flags);
  await checkAuthority(client, flags.authority);

  const content = { manifest: bytes, archive, car: () => readPieces(path) };
  const metadata = await readMetadata(flags, client.context);
  const options = { metadata, timeoutMs: flags.wait ? flags.timeout : 0, onStep: inform };
  const { pin, transaction } = await pinContent(client, content, options);
  await writeIfAsked(flags.responseOut, jsonText(toJson(Pin, pin, client.context)));
  const summary = {
    authority: client.address(client.account),
    car_path: path,
    chunk_digest_sha3_hex: pin.chunk_digest_sha3_256,
    manifest_digest_hex: digest,
    pin_policy: manifest.pin_policy,
    replicas: pin.replicas,
    root_cid: pin.root_cid,
    status: pin.status,
    transaction_hash: transaction ?? null,
  };
  await report(summary, flags.summaryOut);
}

async function checkAuthority(client: Client, authority: string | undefined): Promise<void> {
  if (authority === undefined) return;
  if ((await client.resolveAccount(authority.trim())) === client.account) return;
  const message = `--authority: the key is that of another account, ${client.address(client.account)}`;
  throw new CliError('bad_argument', message);
}

/** A pin commits to the retrievability tree, which only the content itself gives. */
async function findArchive(flags: SubmitFlags, manifest: Manifest): Promise<[string, Archive]> {
  const read = (path: string): Promise<Archive> => readCar(readPieces(path), { manifest });
  if (flags.car !== undefined) return [flags.car, await read(flags.car)];

  const folders = [...new Set([flags.manifest, flags.chunkPlan ?? flags.manifest].map(dirname))];
  const misses: string[] = [];
  for (const folder of folders) {
    for (const name of (await readdir(folder)).filter((each) => each.endsWith('.car'))) {
      const path = join(folder, name);
      if ((await stat(path).catch(() => undefined))?.size !== manifest.car_size) continue;
      try {
        return [path, await read(path)];
      } catch (error) {
        if (!(error instanceof SorafsError)) throw error;
        misses.push(` (${path}: ${error.message})`);
      }
    }
  }
  const message = `no .car file in ${folders.join(' or ')} is this manifest's${misses.join('')}`;
  throw new CliError('bad_file', `${message}; name the archive with --car`);
}
