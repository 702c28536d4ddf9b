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
  const record = await client.find('names', name);
  if (record && record.owned_by !== client.account) {
    throw new CliError('bad_argument', `${name} belongs to ${client.address(record.owned_by)}`);
  }

  options.onStep?.(`Packing ${site.files.length} files`);
  const content = await contentOf(site.files, site.policy);
  const digest = manifestDigest(content.manifest);
  const previousDigest = record?.manifest_digest === digest ? null : record?.manifest_digest;
  const naming = namingOf(name, record, digest);
  if (naming) await rehearse(client, content, naming);
  const { pin } = await pinContent(client, content, options);

  if (naming) {
    options.onStep?.(`Pointing ${name} at it`);
    const retires = site.retirePrevious && previousDigest;
    await client.execute([naming, ...(retires ? await retirement(client, name, retires) : [])]);
  }
  const { prettyHost, canonicalHost } = deriveSoradnsGatewayHosts(name);
  const hosts = [name, prettyHost, canonicalHost];
  return { name, pin, previousDigest: previousDigest ?? null, hosts };
}

function namingOf(
  name: SoradnsName,
  record: NameRecord | undefined,
  manifest_digest: string,
): Instruction | undefined {
  if (record?.manifest_digest === manifest_digest) return undefined;
  return (record ? bindSoradnsName : registerSoradnsName)(name, manifest_digest);
}

/** A name that the ledger would refuse is found out before anything is pinned. */
async function rehearse(client: Client, content: Content, naming: Instruction): Promise<void> {
  const isPinned = await ownPin(client, manifestDigest(content.manifest));
  const pinning = isPinned ? [] : [registerPin(content.manifest, content.archive)];
  const rejection = await client.dryRun(client.sign([...pinning, naming])).then(
    (reply) => reply.rejection,
    (error: unknown) => {
      // A peer may decline to rehearse. The real transactions then give the answer.
      if (error instanceof ToriiError) return null;
      throw error;
    },
  );
  if (rejection) throw new CliError('not_applied', `${rejection.message} (${rejection.code})`);
}

async function retirement(client: Client, name: string, digest: string): Promise<Instruction[]> {
  if (!(await ownPin(client, digest))) return [];
  const owner = client.address(client.account);
  for await (const other of client.items('names', { where: { owned_by: owner } })) {
    if (other.name !== name && other.manifest_digest === digest) return [];
  }
  return [retirePin(digest, { reason: 'replaced' })];
}
