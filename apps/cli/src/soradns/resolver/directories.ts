// The directory commands that write nothing to the ledger.
import { basename } from 'node:path';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  type Attestation,
  buildDirectory,
  collectArchive,
  type Council,
  examine,
  examineDirectory,
  judgeNow,
  type LatestDirectory,
  type ListingSummary,
  openDirectory,
  type ResolverVerdict,
} from '@iroha-ts/soradns';
import { packInMemory } from '@iroha-ts/sorafs';
import type { GlobalOptions } from '../../iroha/global-options.js';
import { Session } from '../../ledger/session.js';
import { CliError, messageOf } from '../../terminal/cli-error.js';
import { readInputFile } from '../../terminal/input-file.js';
import { print } from '../../terminal/output.js';
import { readDigest } from '../inputs.js';
import { requireTrusted, verdictJson, verdictLines } from '../verdicts.js';
import { requireApprovals, type TrustFlags } from './approvals.js';
import { readAttestation } from './attestations.js';
import { readAttestationFiles, readBundle, replaceFile, writeBundle } from './bundle.js';
import { checkRecord, download, downloadRecord, parseRecord } from './sources.js';

type Options = Omit<GlobalOptions, 'output'>;

interface FetchFlags extends Options, TrustFlags {
  readonly recordUrl?: string;
  readonly recordFile?: string;
  readonly directoryUrl?: string;
  readonly directoryFile?: string;
  readonly output: string;
}

export interface Packed {
  readonly archive: Awaited<ReturnType<typeof packInMemory>>;
  readonly summary: ListingSummary;
}

/** One that starts later may be listed, so that an attestation can be rotated without a gap. */
export function requireListable(
  source: string,
  examined: ResolverVerdict,
  council: Council | null,
): void {
  const startMs = 1000 * (examined.attestation?.valid_from_unix ?? 0);
  requireTrusted(source, judgeNow(examined, council, Math.max(Date.now(), startMs)));
}

export async function packDirectory(
  files: readonly string[],
  previous_root: string | null,
  council: Council | null,
): Promise<Packed> {
  const attestations = new Map<string, Attestation>();
  for (const file of files) {
    requireListable(file, examine(await readInputFile(file), null, nativeCrypto), council);
    const name = `${basename(file)
      .toLowerCase()
      .replace(/\.norito$/, '')}.norito`;
    if (attestations.has(name)) throw new CliError('bad_argument', `two files are named ${name}`);
    attestations.set(name, await readAttestation(file));
  }
  const built = buildDirectory(attestations, { created_at_ms: Date.now(), previous_root });
  return { archive: await packInMemory(Object.fromEntries(built.files)), summary: built.summary };
}

export async function build(
  flags: Options & { rad: readonly string[]; previousRoot?: string; carOut?: string },
): Promise<void> {
  const { previousRoot, carOut } = flags;
  const previous = previousRoot === undefined ? null : readDigest('--previous-root', previousRoot);
  const { archive, summary } = await packDirectory(flags.rad, previous, null);
  if (carOut !== undefined) await replaceFile(carOut, archive.car);
  const { root_hash, rad_count } = summary;
  print(flags.outputFormat, { directory_id: root_hash, rad_count }, [root_hash]);
}

/** Nothing is written until the record and the archive have been verified. */
export async function fetchLatest({ output, ...flags }: FetchFlags): Promise<void> {
  const latest = await recordFor(flags);
  requireApprovals(latest, flags);
  const car = await archiveFor(flags);
  const opened = await openDirectory(car, latest.record, nativeCrypto).catch((error: unknown) => {
    throw new CliError('bad_file', `the archive is refused: ${messageOf(error)}`);
  });
  await writeBundle(output, latest, opened.files);
  report(latest, opened.resolvers, flags);
}

async function recordFor(flags: Omit<FetchFlags, 'output'>): Promise<LatestDirectory> {
  const { recordUrl, recordFile } = flags;
  if (recordUrl !== undefined) return downloadRecord(recordUrl);
  if (recordFile !== undefined) return parseRecord(recordFile, await readInputFile(recordFile));
  return checkRecord(await (await Session.open(flags)).client.soradns.latest());
}

async function archiveFor(flags: Omit<FetchFlags, 'output'>): Promise<Uint8Array> {
  const { directoryUrl, directoryFile, recordUrl } = flags;
  if (directoryUrl !== undefined) return download(directoryUrl);
  if (directoryFile !== undefined) return readInputFile(directoryFile);
  if (recordUrl !== undefined) {
    return download(new URL('../../../soradns/directory/latest.car', recordUrl).href);
  }
  return collectArchive((await Session.open(flags)).client.soradns.archive());
}

export async function verify(flags: Options & { readonly bundle: string }): Promise<void> {
  const { latest, listing } = await readBundle(flags.bundle);
  const files = await readAttestationFiles(flags.bundle, listing);
  for (const verdict of report(latest, examineDirectory(listing, files, nativeCrypto), flags)) {
    requireTrusted(`resolver ${verdict.resolver_id}`, verdict);
  }
}

function report(
  latest: LatestDirectory,
  examined: readonly ResolverVerdict[],
  { outputFormat }: Options,
): ResolverVerdict[] {
  const verdicts = examined.map((verdict) => judgeNow(verdict, latest, Date.now()));
  const { directory_id_hex: directory_id, sequence, record } = latest;
  print(outputFormat, { directory_id, sequence, resolvers: verdicts.map(verdictJson) }, [
    `Directory ${directory_id}, published in block ${record.published_at_block}`,
    ...verdictLines(verdicts),
  ]);
  return verdicts;
}
