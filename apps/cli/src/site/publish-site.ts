import {
  bindSoradnsName,
  type Client,
  deriveSoradnsGatewayHosts,
  registerPin,
  registerSoradnsName,
  retirePin,
  ToriiError,
} from '@iroha-ts/client';
import {
  checkRegistrableName,
  type Instruction,
  type NameRecord,
  normalizeSoradnsName,
  type Pin,
  type SoradnsName,
  type Transaction,
} from '@iroha-ts/model';
import { manifestDigest, type PinPolicy, type SourceFile } from '@iroha-ts/sorafs';
import { type Content, contentOf, ownPin, pinContent, type PinOptions } from '../sorafs/pinning.js';
import { CliError } from '../terminal/cli-error.js';

export interface Site {
  readonly name: string;
  readonly files: readonly SourceFile[];
  readonly policy: PinPolicy;
  /** Retires the account's pin of the earlier content, unless another of its names uses it. */
  readonly retirePrevious?: boolean;
}

export interface PublishedSite {
  readonly name: SoradnsName;
  readonly pin: Pin;
  /** What the name pointed at before, if that was other content. */
  readonly previousDigest: string | null;
  /** The name itself, and its two hosts under the public gateway domains. */
  readonly hosts: readonly string[];
}

/**
 * The name moves last, once the replicas are proved, so a failure at any step leaves the site as
 * it was. Running it again is safe, and does only what is missing.
 */
export async function publishSite(
  client: Client,
  site: Site,
  options: PinOptions = {},
): Promise<PublishedSite> {
  const name = normalizeSoradnsName(site.name);
  checkRegistrableName(name);
  const record = await ownName(client, name);

  options.onStep?.(`Packing ${site.files.length} files`);
  const content = await contentOf(site.files, site.policy);
  const digest = manifestDigest(content.manifest);
  const previousDigest = record?.manifest_digest === digest ? null : record?.manifest_digest;
  const naming = namingOf(name, record, digest);
  if (naming.length > 0) await rehearse(client, content, naming);
  const { pin } = await pinContent(client, content, options);

  if (naming.length > 0) {
    options.onStep?.(`Pointing ${name} at it`);
    const retires = site.retirePrevious && previousDigest;
    await client.execute([...naming, ...(retires ? await retirement(client, name, retires) : [])]);
  }
  const { prettyHost, canonicalHost } = deriveSoradnsGatewayHosts(name);
  const hosts = [name, prettyHost, canonicalHost];
  return { name, pin, previousDigest: previousDigest ?? null, hosts };
}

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

/** A name that the ledger would refuse is found out before anything is pinned. */
async function rehearse(client: Client, content: Content, naming: Instruction[]): Promise<void> {
  const isPinned = await ownPin(client, manifestDigest(content.manifest));
  const pinning = isPinned ? [] : [registerPin(content.manifest, content.archive)];
  await requireAcceptable(client, client.sign([...pinning, ...naming]));
}

/** Fails with the reason if a dry run rejects the transaction. */
export async function requireAcceptable(client: Client, transaction: Transaction): Promise<void> {
  const rejection = await client.dryRun(transaction).then(
    (reply) => reply.rejection,
    (error: unknown) => {
      // A peer may decline to rehearse. The real transactions then give the answer.
      if (error instanceof ToriiError) return null;
      throw error;
    },
  );
  if (rejection) throw new CliError('not_applied', `${rejection.message} (${rejection.code})`);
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
