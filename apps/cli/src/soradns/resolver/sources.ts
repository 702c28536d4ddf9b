// Where a directory's record and archive come from.
import { fetchDirectoryFile } from '@iroha-ts/client';
import { fromJson, parseJsonFile, quote } from '@iroha-ts/codec';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { isApprovalOf, LatestDirectory, recordProblem } from '@iroha-ts/soradns';
import { CliError, messageOf, reading } from '../../terminal/cli-error.js';
import { OFFLINE } from '../inputs.js';

export function download(url: string): Promise<Uint8Array> {
  return fetchDirectoryFile(url).catch((error: unknown) => {
    throw new CliError('not_found', `cannot fetch ${quote(url, 200)}: ${messageOf(error)}`);
  });
}

export async function downloadRecord(url: string): Promise<LatestDirectory> {
  return parseRecord(url, await download(url));
}

export function parseRecord(source: string, bytes: Uint8Array): LatestDirectory {
  const context = { ...OFFLINE, skipsUnknownFields: true };
  return reading(source, () =>
    checkRecord(fromJson(LatestDirectory, parseJsonFile(bytes), context)),
  );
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
