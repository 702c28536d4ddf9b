// Compares an app's files with the ledger. It changes nothing.
import type { Client } from '@iroha-ts/client';
import * as model from '@iroha-ts/model';
import { namingOf, ownName, retirement } from '../../site/naming.js';
import { ownPin } from '../../sorafs/pinning.js';
import type { PackedFolder } from '../workspace/app-folder.js';
import type { LocalApp } from '../workspace/local-app.js';
import { planService, type ServiceChange } from './service-change.js';

export interface Upload extends PackedFolder {
  /** An earlier run registered the pin, and stopped before it had a replica. */
  readonly isRegistered: boolean;
}

export interface Plan {
  readonly uploads: readonly Upload[];
  /** Claims the name and the app's record, which a service needs. */
  readonly opening: readonly model.Instruction[];
  readonly services: readonly ServiceChange[];
  /** Moves the site and the app's version. */
  readonly closing: readonly model.Instruction[];
  readonly warnings: readonly string[];
}

async function uploadsOf(client: Client, app: LocalApp): Promise<Upload[]> {
  const bundles = app.services.flatMap(({ code }) => (code.kind === 'bundle' ? code.packed : []));
  const uploads = new Map<string, Upload>();
  for (const folder of app.site ? [app.site, ...bundles] : bundles) {
    const pin = await ownPin(client, folder.digest);
    if (pin?.status === 'Active' && pin.replicas.length > 0) continue;
    uploads.set(folder.digest, { ...folder, isRegistered: pin !== undefined });
  }
  return [...uploads.values()];
}

/** From a list, since a private chain refuses to say whether another's app exists. */
async function ownApp(client: Client, name: string): Promise<model.SoracloudApp | undefined> {
  const where = { owned_by: client.address(client.account) };
  for await (const app of client.items('soracloud_apps', { where })) {
    if (app.app_name === name) return app;
  }
  return undefined;
}

async function planFrame(
  client: Client,
  { manifest, site: folder }: LocalApp,
  present: model.SoracloudApp | undefined,
  retirePrevious: boolean,
): Promise<Pick<Plan, 'opening' | 'closing'>> {
  const { app_name, app_version, public_host: host } = manifest;
  const site = folder?.digest ?? null;
  const record = await ownName(client, host);
  const attached = present?.is_attached && present.host === host ? present : undefined;

  const opening: model.Instruction[] = [];
  if (!record) opening.push(...namingOf(host, undefined, null));
  if (!attached) opening.push(model.setSoracloudApp({ app_name, app_version, host }));

  const closing: model.Instruction[] = [];
  const before = attached ?? { app_version, site: null };
  if (before.site !== site || before.app_version !== app_version) {
    closing.push(model.setSoracloudApp({ app_name, app_version, host, site }));
  }
  // An app with no site leaves alone one that was published under its name in another way.
  const bound = record ?? { manifest_digest: null };
  if (site !== null || bound.manifest_digest === before.site) {
    closing.push(...namingOf(host, bound, site));
  }
  if (retirePrevious && before.site !== null && before.site !== site) {
    closing.push(...(await retirement(client, host, before.site)));
  }
  return { opening, closing };
}

export async function planDeploy(
  client: Client,
  app: LocalApp,
  { retirePrevious = false }: { readonly retirePrevious?: boolean },
): Promise<Plan> {
  const { app_name } = app.manifest;
  const record = await ownApp(client, app_name);
  const frame = await planFrame(client, app, record, retirePrevious);
  const present = record ? await client.soracloud.servicesOf(app_name) : [];
  const services: ServiceChange[] = [];
  for (const local of app.services) {
    const name = local.manifests.pair.service.service_name;
    const service = present.find(({ service_name }) => service_name === name);
    services.push(await planService(client, local, service));
  }
  const unlisted = present
    .filter(({ service_name }) => !services.some(({ name }) => name === service_name))
    .map(
      ({ service_name }) => `${service_name} is not in the manifest, and stays until you delete it`,
    );
  const warnings = [...services.flatMap((change) => change.warnings), ...unlisted];
  return { uploads: await uploadsOf(client, app), ...frame, services, warnings };
}
