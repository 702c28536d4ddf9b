// Reports of what the ledger has. With `--torii-url` they need no key, unless the chain is private.
import type { ToriiClient } from '@iroha-ts/client';
import { fromJson, toJson, vec } from '@iroha-ts/codec';
import * as model from '@iroha-ts/model';
import { readAppManifest } from '@iroha-ts/soracloud';
import type { GlobalOptions } from '../iroha/global-options.js';
import { connectReader } from '../sorafs/connection.js';
import { CliError, reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';
import { print, table } from '../terminal/output.js';
import { routeCells, routeRows } from './route-rows.js';
import { section } from './sections.js';
import { serviceReport, summaryTable } from './service-report.js';
import { manifestFileOf } from './workspace/manifest-file.js';

interface Flags extends GlobalOptions {
  readonly toriiUrl?: string;
}

const MIB = 2 ** 20;

function readName(client: ToriiClient, flag: string, text: string): string {
  return reading(flag, () => fromJson(model.SoracloudName, text, client.context));
}

export async function status(flags: Flags & { readonly serviceName?: string }): Promise<void> {
  const client = await connectReader(flags);
  if (flags.serviceName !== undefined) {
    const name = readName(client, '--service-name', flags.serviceName);
    const { json, lines } = await serviceReport(
      client,
      await client.get('soracloud_services', name),
    );
    print(flags.outputFormat, json, lines);
    return;
  }
  const all = await client.soracloud.status();
  const { app_count, service_count, host_count, services } = all.control_plane;
  print(flags.outputFormat, toJson(model.SoracloudStatus, all, client.context), [
    `Apps: ${app_count}, services: ${service_count}, hosts: ${host_count}`,
    ...section('Services', summaryTable(services)),
  ]);
}

async function appNameIn(manifest: string): Promise<string> {
  const file = manifestFileOf(manifest);
  const bytes = await readInputFile(file);
  return reading(file, () => readAppManifest(bytes)).app_name;
}

export async function appStatus(
  flags: Flags & { readonly manifest: string; readonly appName?: string },
): Promise<void> {
  const stated = flags.appName ?? (await appNameIn(flags.manifest));
  const client = await connectReader(flags);
  const name = readName(client, '--app-name', stated);
  const app = await client.soracloud.app(name);
  if (app === undefined) throw new CliError('not_found', `the app ${name} is not deployed`);

  const served = app.is_attached ? await client.soracloud.routes(app.host) : undefined;
  const routes = served ? routeRows(served.routes, served.site) : [];
  const services = await client.soracloud.servicesOf(name);
  const reports = await Promise.all(services.map((service) => serviceReport(client, service)));
  const json = {
    app: toJson(model.SoracloudApp, app, client.context),
    routes,
    services: reports.map((report) => report.json),
  };
  print(flags.outputFormat, json, [
    `${name} ${app.app_version}, at ${app.host}, owned by ${client.address(app.owned_by)}`,
    ...(app.is_attached
      ? []
      : [`It serves nothing, since ${app.host} was transferred or released.`]),
    ...section('Routes', routes.map(routeCells)),
    ...reports.flatMap(({ lines }) => ['', ...lines]),
  ]);
}

function hostRow({ peer, architecture, isolation, used, capacity }: model.SoracloudHost): string[] {
  const share = (field: keyof model.HostResources, unit = 1): string =>
    `${Math.ceil(used[field] / unit)}/${Math.floor(capacity[field] / unit)}`;
  const room = [share('cpu_millis'), share('memory_bytes', MIB), share('storage_bytes', MIB)];
  return [peer, architecture, isolation, share('replicas'), ...room];
}

export async function hosts(flags: Flags): Promise<void> {
  const client = await connectReader(flags);
  const all = await client.soracloud.hosts();
  const head = [
    'PEER',
    'ARCH',
    'ISOLATION',
    'REPLICAS',
    'CPU (milli)',
    'MEMORY (MiB)',
    'DISK (MiB)',
  ];
  const lines = all.length === 0 ? ['No peer offers hosting.'] : table([head, ...all.map(hostRow)]);
  const items = toJson(vec(model.SoracloudHost), all, client.context);
  print(flags.outputFormat, { items }, lines);
}
