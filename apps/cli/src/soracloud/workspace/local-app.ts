import type { PrivateKey } from '@iroha-ts/crypto';
import { type AppRoute, checkRegistrableName } from '@iroha-ts/model';
import { AppManifest, matchRoute, routeConflict, routesOf, sortRoutes } from '@iroha-ts/soracloud';
import { locate } from '../../sorafs/files/source-files.js';
import { AppFolder, type PackedFolder } from './app-folder.js';
import type { Findings } from './findings.js';
import { readSecrets } from './local-bindings.js';
import { type Entry, type LocalService, readService } from './local-service.js';
import { readManifestFile } from './manifest-file.js';
import type { Manifests } from './manifests.js';

/** An app as its files have it, packed and compiled. */
export interface LocalApp {
  readonly manifest: AppManifest;
  readonly site: PackedFolder | undefined;
  readonly services: readonly LocalService[];
  /** Longest first. No contract has its address yet. */
  readonly routes: readonly AppRoute[];
  /** Paths, by name. */
  readonly scripts: ReadonlyMap<string, string>;
}

export interface ReadOptions {
  readonly chainDiscriminant: number;
  /** The signer's, which no public file may hold. */
  readonly privateKey?: PrivateKey;
}

/** It goes on after a problem, to find the rest. The result is whole only if there was none. */
export async function readApp(
  findings: Findings,
  file: string,
  { chainDiscriminant, privateKey }: ReadOptions,
): Promise<LocalApp | undefined> {
  const manifest = await readManifestFile(findings, AppManifest, file);
  if (manifest === undefined) return undefined;
  const app = new AppFolder(file, manifest, findings);
  await findings.attempt(app.at('public_host'), () => checkRegistrableName(manifest.public_host));
  if (manifest.static_site === null && manifest.services.length === 0) {
    findings.problem(app.at('services'), 'an app needs a static_site or a service');
  }

  if (privateKey) app.guard.addKey(privateKey);
  const entries: Entry[] = [];
  for (const [index, stated] of manifest.services.entries()) {
    const field = `services[${index}]`;
    entries.push({ stated, field, secrets: await readSecrets(app, stated, field) });
  }
  await app.checkPublicFile(file);

  const read = [];
  for (const entry of entries) read.push(await readService(app, entry, chainDiscriminant));
  const routes = joinRoutes(
    findings,
    read.flatMap(({ manifests }) => manifests ?? []),
  );
  return {
    manifest,
    site: await readSite(app, routes),
    services: read.flatMap(({ service }) => service ?? []),
    routes,
    scripts: await readScripts(app),
  };
}

function joinRoutes(findings: Findings, all: readonly Manifests[]): AppRoute[] {
  const routes: AppRoute[] = [];
  const files = new Map<string, string>();
  for (const manifests of all) {
    const { service } = manifests.pair;
    const other = files.get(service.service_name);
    if (other !== undefined) {
      const message = `${service.service_name} is also the name in ${other}`;
      findings.problem(manifests.at('service.service_name'), message);
    }
    files.set(service.service_name, manifests.files.service);
    for (const route of routesOf({ service, contract: null })) {
      const conflict = routeConflict([...routes, route]);
      if (conflict === undefined) routes.push(route);
      else findings.problem(manifests.at('service.route.path_prefix'), conflict);
    }
  }
  return sortRoutes(routes);
}

async function readSite(
  app: AppFolder,
  routes: readonly AppRoute[],
): Promise<PackedFolder | undefined> {
  const { findings, manifest } = app;
  if (manifest.static_site === null) return undefined;
  const place = app.at('static_site.dist_dir');
  const site = await app.pack(app.pathOf(manifest.static_site.dist_dir), place);
  if (site === undefined) return undefined;

  const paths = site.files.map(({ path }) => `/${path.join('/')}`);
  if (!paths.includes('/index.html')) {
    findings.warn(place, `${site.folder} has no index.html, so the site has no front page`);
  }
  for (const route of routes) {
    const hidden = paths.find((path) => matchRoute(routes, path)?.route === route);
    if (hidden === undefined) continue;
    const { prefix, service_name } = route;
    findings.warn(place, `${service_name} has the path ${prefix}, which hides ${hidden}`);
  }
  return site;
}

async function readScripts(app: AppFolder): Promise<Map<string, string>> {
  const scripts = new Map<string, string>();
  for (const [name, stated] of app.manifest.scripts) {
    const path = app.pathOf(stated);
    scripts.set(name, path);
    if (await locate(path)) continue;
    app.findings.warn(app.at(`scripts["${name}"]`), `there is no ${path}`);
  }
  return scripts;
}
