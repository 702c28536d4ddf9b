// The commands that only read an app's files.
import { DEFAULT_CHAIN_DISCRIMINANT } from '@iroha-ts/model';
import type { GlobalOptions } from '../iroha/global-options.js';
import { print } from '../terminal/output.js';
import { routeCells, routeRows } from './route-rows.js';
import { section } from './sections.js';
import { countOf, Findings } from './workspace/findings.js';
import { type LocalApp, readApp } from './workspace/local-app.js';
import type { LocalService } from './workspace/local-service.js';
import { manifestFileOf } from './workspace/manifest-file.js';

interface Flags extends GlobalOptions {
  readonly manifest: string;
  readonly chainDiscriminant?: number;
}

async function examine(
  flags: Flags,
): Promise<{ file: string; findings: Findings; app: LocalApp | undefined }> {
  const { chainDiscriminant = DEFAULT_CHAIN_DISCRIMINANT } = flags;
  const [file, findings] = [manifestFileOf(flags.manifest), new Findings()];
  return { file, findings, app: await readApp(findings, file, { chainDiscriminant }) };
}

export async function doctor(flags: Flags): Promise<void> {
  const { findings, file, app } = await examine(flags);
  const { problems, warnings } = findings;
  const ok = app !== undefined && problems.length === 0;
  const services = countOf(app?.services.length ?? 0, 'service');
  const verdict = ok ? [`${app.manifest.app_name} is ready to deploy, with ${services}.`] : [];
  print(flags.outputFormat, { ok, problems, warnings }, [...findings.lines(), ...verdict]);
  if (!ok) throw findings.failure(file);
}

function planOf({ manifests, code, configs, secrets }: LocalService): {
  readonly json: object;
  readonly lines: string[];
} {
  const { service_name, service_version, execution_plane, replicas } = manifests.pair.service;
  const { container: container_manifest, service: service_manifest } = manifests.files;
  const details = {
    runtime: manifests.pair.container.runtime,
    ...(code.kind === 'bundle' && { replicas }),
    container_manifest,
    service_manifest,
    bundle: code.source,
    bundle_hash: code.hash,
    configs: [...configs.keys()],
    secrets: [...secrets.keys()],
  };
  const rows = Object.entries(details)
    .map(([name, value]) => [name, Array.isArray(value) ? value.join(', ') : String(value)])
    .filter(([, text]) => text !== '');
  return {
    json: { service_name, service_version, execution_plane, ...details },
    lines: section(`${service_name} ${service_version} (${execution_plane})`, rows),
  };
}

export async function localPlan(flags: Flags): Promise<void> {
  const { findings, file, app } = await examine(flags);
  const { manifest, site, scripts, ...local } = findings.demand(file, app);
  const { app_name, app_version, public_host } = manifest;
  const routes = routeRows(local.routes, site?.folder ?? null);
  const services = local.services.map(planOf);
  const frontend = site && {
    publication_mode: 'pinned in SoraFS, and served at /',
    dist_dir: site.folder,
    files: site.files.length,
    manifest_digest: site.digest,
  };
  const result = {
    app_name,
    app_version,
    public_host,
    routes,
    services: services.map(({ json }) => json),
    frontend: frontend ?? null,
    scripts: Object.fromEntries(scripts),
  };
  const frontendRows = Object.entries(frontend ?? {}).map((row) => row.map(String));
  print(flags.outputFormat, result, [
    `${app_name} ${app_version}, at ${public_host}`,
    ...section('Routes (the longest prefix wins)', routes.map(routeCells)),
    ...services.flatMap(({ lines }) => lines),
    ...section('Frontend', frontendRows),
    ...section('Scripts (no command runs them)', [...scripts]),
  ]);
}
