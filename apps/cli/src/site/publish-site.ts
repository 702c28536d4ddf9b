import { type Client, deriveSoradnsGatewayHosts, registerPin } from '@iroha-ts/client';
import {
  checkRegistrableName,
  type Instruction,
  type Metadata,
  normalizeSoradnsName,
  type Pin,
  type SoradnsName,
} from '@iroha-ts/model';
import { manifestDigest, type PinPolicy, type SourceFile } from '@iroha-ts/sorafs';
import { requireAcceptable } from '../ledger/rehearsal.js';
import { type Content, contentOf, ownPin, pinContent, type PinOptions } from '../sorafs/pinning.js';
import { namingOf, ownName, retirement } from './naming.js';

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
  options: PinOptions,
): Promise<PublishedSite> {
  const { metadata } = options;
  const name = normalizeSoradnsName(site.name);
  checkRegistrableName(name);
  const record = await ownName(client, name);

  options.onStep?.(`Packing ${site.files.length} files`);
  const content = await contentOf(site.files, site.policy);
  const digest = manifestDigest(content.manifest);
  const previousDigest = record?.manifest_digest === digest ? null : record?.manifest_digest;
  const naming = namingOf(name, record, digest);
  if (naming.length > 0) await rehearse(client, content, naming, metadata);
  const { pin } = await pinContent(client, content, options);

  if (naming.length > 0) {
    options.onStep?.(`Pointing ${name} at it`);
    const retires = site.retirePrevious && previousDigest;
    const retiring = retires ? await retirement(client, name, retires) : [];
    await client.execute([...naming, ...retiring], { metadata });
  }
  const { prettyHost, canonicalHost } = deriveSoradnsGatewayHosts(name);
  const hosts = [name, prettyHost, canonicalHost];
  return { name, pin, previousDigest: previousDigest ?? null, hosts };
}

/** A name that the ledger would refuse is found out before anything is pinned. */
async function rehearse(
  client: Client,
  content: Content,
  naming: Instruction[],
  metadata: Metadata,
): Promise<void> {
  const isPinned = await ownPin(client, manifestDigest(content.manifest));
  const pinning = isPinned ? [] : [registerPin(content.manifest, content.archive)];
  await requireAcceptable(client, client.sign([...pinning, ...naming], { metadata }));
}
