// The small files that one command writes and the next reads.
import {
  decodeText,
  fixedHex,
  fromJson,
  parseJsonFile,
  printJson,
  safeU64,
  string,
  struct,
  toHex,
  vec,
} from '@iroha-ts/codec';
import * as sorafs from '@iroha-ts/sorafs';
import { CliError, reading } from '../../terminal/cli-error.js';
import { readInputFile } from '../../terminal/input-file.js';
import { print } from '../../terminal/output.js';
import { writeIfAsked } from './staged-output.js';

export interface ManifestFile {
  readonly bytes: Uint8Array;
  readonly digest: string;
  readonly manifest: sorafs.Manifest;
}

const Summary = struct({
  car_digest_hex: fixedHex(32),
  car_size: safeU64,
  chunker_handle: string,
  payload_bytes: safeU64,
  root_cids_hex: vec(string, { max: 1 }),
});

export async function readTextFile<T>(path: string, parse: (text: string) => T): Promise<T> {
  const bytes = await readInputFile(path);
  return reading(path, () => parse(decodeText(bytes)));
}

export async function readManifest(path: string): Promise<ManifestFile> {
  const bytes = await readInputFile(path);
  const manifest = reading(path, () => sorafs.decodeManifest(bytes));
  return { bytes, digest: sorafs.manifestDigest(bytes), manifest };
}

export function readChunkPlan(path: string): Promise<sorafs.Chunk[]> {
  return readTextFile(path, sorafs.parseChunkPlan);
}

export async function checkChunkPlan(path: string | undefined, plan: sorafs.Plan): Promise<void> {
  if (path === undefined) return;
  if (sorafs.planDigest(await readChunkPlan(path)) === sorafs.planDigest(plan.chunks)) return;
  throw new CliError('bad_file', `${path} lists other chunks than the archive has`);
}

export function readSummary(path: string): Promise<sorafs.Described> {
  return readTextFile(path, (text) => {
    const summary = fromJson(Summary, parseJsonFile(text), sorafs.LENIENT_JSON);
    return {
      root: sorafs.parseCid(summary.root_cids_hex[0] ?? ''),
      carSize: summary.car_size,
      carDigest: summary.car_digest_hex,
      plan: { size: summary.payload_bytes, profile: sorafs.findProfile(summary.chunker_handle) },
    };
  });
}

/** The fields that the summaries of packing and of verifying share. */
export function archiveFacts(archive: sorafs.Archive): Record<string, unknown> {
  const { plan } = archive;
  return {
    car_digest_hex: archive.carDigest,
    car_payload_digest_hex: archive.carDataDigest,
    car_size: archive.carSize,
    chunk_count: plan.chunks.length,
    chunker_handle: plan.profile.handle,
    chunker_profile_id: plan.profile.id,
    payload_bytes: plan.size,
    root_cids_hex: [toHex(sorafs.cidToBytes(archive.root))],
  };
}

export function jsonText(tree: unknown): string {
  return printJson(tree, { indent: 2, sortKeys: true });
}

/** Prints a command's result, and writes it to the file that its flag names. */
export async function report(result: Record<string, unknown>, file?: string): Promise<void> {
  const text = jsonText(result);
  await writeIfAsked(file, text);
  print('text', undefined, [text]);
}
