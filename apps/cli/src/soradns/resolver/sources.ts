// Where a directory's record and archive come from.
import { decodeText, parseJson, quote } from '@iroha-ts/codec';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { collectArchive, isApprovalOf, LatestDirectory, recordProblem } from '@iroha-ts/soradns';
import { CliError, messageOf, reading } from '../../terminal/cli-error.js';
import { OFFLINE } from '../inputs.js';

const DOWNLOAD_TIMEOUT_MS = 60_000;

export async function download(url: string): Promise<Uint8Array> {
  if (!/^https?:\/\//i.test(url))
    throw new CliError('bad_argument', `${quote(url)} is not an HTTP URL`);
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS) });
    const bytes = await collectArchive((response.body ?? []) as AsyncIterable<Uint8Array>);
    if (response.ok) return bytes;
    throw new Error(`it answered ${response.status}${explanationIn(bytes)}`);
  } catch (error) {
    const cause = error instanceof Error && error.cause ? error.cause : error;
    throw new CliError('not_found', `cannot fetch ${quote(url, 200)}: ${messageOf(cause)}`);
  }
}

function explanationIn(body: Uint8Array): string {
  const text = Buffer.from(body.subarray(0, 1024)).toString();
  const message = /"message":"([^"]+)"/.exec(text)?.[1];
  return message === undefined ? '' : `, ${message}`;
}

export async function downloadRecord(url: string): Promise<LatestDirectory> {
  return parseRecord(url, await download(url));
}

export function parseRecord(source: string, bytes: Uint8Array): LatestDirectory {
  const context = { ...OFFLINE, skipsUnknownFields: true };
  return reading(source, () => checkRecord(parseJson(LatestDirectory, decodeText(bytes), context)));
}

/** Checks its signatures. Which keys are release signers is the word of whoever gave the record. */
export function checkRecord(latest: LatestDirectory): LatestDirectory {
  const { record, approvals, genesis_hash, directory_id_hex } = latest;
  const isForged = approvals.some((it) => !isApprovalOf(latest, genesis_hash, it, nativeCrypto));
  const problem =
    recordProblem(record, nativeCrypto) ??
    (directory_id_hex === record.root_hash ? undefined : 'its id is not its root') ??
    (approvals.length === 0 || isForged ? 'its approvals are missing or do not verify' : undefined);
  if (problem === undefined) return latest;
  throw new CliError('bad_file', `the record is not valid: ${problem}`);
}
