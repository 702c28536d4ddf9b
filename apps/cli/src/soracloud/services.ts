// Writes to a service, an app or a host that is on the ledger already.
import * as model from '@iroha-ts/model';
import type { Session } from '../ledger/session.js';
import { write, writeAll } from '../ledger/write.js';
import { namingOf } from '../site/naming.js';
import { CliError } from '../terminal/cli-error.js';
import { inform } from '../terminal/output.js';
import { awaitRollout } from './rollout.js';

export interface ServiceFlags {
  readonly serviceName: string;
}

interface DeleteFlags {
  readonly yes?: boolean;
  readonly keepPins?: boolean;
}

export function readServiceName(session: Session, flags: ServiceFlags): Promise<string> {
  return session.read('--service-name', model.SoracloudName, flags.serviceName);
}

export async function rollback(
  session: Session,
  flags: ServiceFlags & { readonly targetVersion?: string; readonly timeout?: number },
): Promise<void> {
  const { client, options } = session;
  const service_name = await readServiceName(session, flags);
  const target_version = await session.optional(
    '--target-version',
    model.ServiceVersion,
    flags.targetVersion,
  );
  await write(session, model.rollbackSoracloudService({ service_name, target_version }));
  if (options.output) return;

  const { candidate, active } = await client.get('soracloud_services', service_name);
  const version = target_version ?? (candidate ?? active)?.version;
  if (version === undefined) return;
  await awaitRollout(client, service_name, version, flags.timeout);
  inform(`${service_name} now serves ${version}`);
}

export async function move(
  session: Session,
  flags: ServiceFlags & { readonly avoid?: readonly string[] },
): Promise<void> {
  const service_name = await readServiceName(session, flags);
  const avoided_hosts = await Promise.all(
    (flags.avoid ?? []).map((key) => session.read('--avoid', model.PublicKeyType, key)),
  );
  await write(session, model.moveSoracloudService({ service_name, avoided_hosts }));
}

function requireConsent(name: string, { yes }: DeleteFlags): void {
  if (yes) return;
  const message = `deleting ${name} loses its volumes, config and secrets for good; add --yes`;
  throw new CliError('bad_argument', message);
}

export async function deleteService(
  session: Session,
  flags: ServiceFlags & DeleteFlags,
): Promise<void> {
  const service_name = await readServiceName(session, flags);
  requireConsent(service_name, flags);
  const retire_pins = !flags.keepPins;
  await write(session, model.removeSoracloudService({ service_name, retire_pins }));
}

export async function deleteApp(
  session: Session,
  flags: DeleteFlags & { readonly appName: string },
): Promise<void> {
  const app_name = await session.read('--app-name', model.SoracloudName, flags.appName);
  requireConsent(app_name, flags);
  const { host, site } = await session.client.get('soracloud_apps', app_name);
  const name = await session.client.find('names', host);
  // `deploy` bound the name to the site, which would otherwise go on being served.
  const isBound =
    name?.owned_by === (await session.authority()) && name.manifest_digest === site && !name.gar;
  await writeAll(session, [
    ...session.earlier,
    ...(isBound ? namingOf(host, name, null) : []),
    model.removeSoracloudApp({ app_name, retire_pins: !flags.keepPins }),
  ]);
}

export async function dropHost(session: Session, flags: { readonly peer: string }): Promise<void> {
  const peer = await session.read('--peer', model.PublicKeyType, flags.peer);
  await write(session, model.dropSoracloudHost({ peer }));
}
