import { bindSoradnsName, type Client, registerSoradnsName, retirePin } from '@iroha-ts/client';
import type { Instruction, NameRecord, SoradnsName } from '@iroha-ts/model';
import { ownPin } from '../sorafs/pinning.js';
import { CliError } from '../terminal/cli-error.js';

/** Undefined if the name is free. It fails if another account has it. */
export async function ownName(client: Client, name: SoradnsName): Promise<NameRecord | undefined> {
  const record = await client.find('names', name);
  if (!record || record.owned_by === client.account) return record;
  throw new CliError('bad_argument', `${name} belongs to ${client.address(record.owned_by)}`);
}

/** What it takes for the name to point at a manifest, or at none. */
export function namingOf(
  name: SoradnsName,
  record: Pick<NameRecord, 'manifest_digest'> | undefined,
  manifest_digest: string | null,
): Instruction[] {
  if (record?.manifest_digest === manifest_digest) return [];
  return [(record ? bindSoradnsName : registerSoradnsName)(name, manifest_digest)];
}

/** Retires the account's pin of what the name pointed at, unless another of its names uses it. */
export async function retirement(
  client: Client,
  name: string,
  digest: string,
): Promise<Instruction[]> {
  if (!(await ownPin(client, digest))) return [];
  const owner = client.address(client.account);
  for await (const other of client.items('names', { where: { owned_by: owner } })) {
    if (other.name !== name && other.manifest_digest === digest) return [];
  }
  return [retirePin(digest, { reason: 'replaced' })];
}
