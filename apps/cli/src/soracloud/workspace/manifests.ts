import { ContainerManifest, ServiceManifest } from '@iroha-ts/model';
import {
  type AppService,
  manifestNotes,
  type ManifestPair,
  manifestProblems,
} from '@iroha-ts/soracloud';
import type { AppFolder } from './app-folder.js';
import type { Place } from './findings.js';
import { readManifestFile } from './manifest-file.js';

/** A service's two manifests, and where they are. */
export class Manifests {
  constructor(
    readonly pair: ManifestPair,
    readonly files: Readonly<Record<keyof ManifestPair, string>>,
  ) {}

  /** `path` starts with `container.` or `service.`. */
  at(path: string): Place {
    const [manifest, ...field] = path.split('.');
    const file = manifest === 'container' ? this.files.container : this.files.service;
    return { file, field: field.join('.') };
  }
}

/** Undefined if either cannot be read. Rules that they break are only reported. */
export async function readManifests(
  app: AppFolder,
  entry: AppService,
  field: string,
): Promise<Manifests | undefined> {
  const { findings } = app;
  const files = {
    container: app.pathOf(entry.container_manifest),
    service: app.pathOf(entry.service_manifest),
  };
  const at = (manifest: string): Place => app.at(`${field}.${manifest}_manifest`);
  const container = await readManifestFile(
    findings,
    ContainerManifest,
    files.container,
    at('container'),
  );
  const service = await readManifestFile(findings, ServiceManifest, files.service, at('service'));
  if (container === undefined || service === undefined) return undefined;

  const manifests = new Manifests({ container, service }, files);
  for (const { path, message } of manifestProblems(manifests.pair)) {
    findings.problem(manifests.at(path), message);
  }
  for (const { path, message } of manifestNotes(manifests.pair)) {
    findings.warn(manifests.at(path), message);
  }
  await app.checkPublicFile(files.container);
  await app.checkPublicFile(files.service);
  checkAgainstApp(app, entry, field, manifests);
  return manifests;
}

function checkAgainstApp(
  app: AppFolder,
  entry: AppService,
  field: string,
  manifests: Manifests,
): void {
  const { findings, manifest } = app;
  const { container, service } = manifests.pair;
  if (service.route && service.route.host !== manifest.public_host) {
    const message = `is ${service.route.host}, and the app's public_host is ${manifest.public_host}`;
    findings.problem(manifests.at('service.route.host'), message);
  }
  const isHosted = service.execution_plane === 'HttpService';
  if (isHosted && entry.init_args !== null) {
    findings.problem(app.at(`${field}.init_args`), 'is only for a contract');
  }
  if (!isHosted && entry.secrets.size > 0) {
    findings.problem(
      app.at(`${field}.secrets`),
      'a contract runs on every peer, and can keep none',
    );
  }
  for (const kind of ['config', 'secret'] as const) {
    container[`required_${kind}_names`].forEach((name, index) => {
      if (entry[`${kind}s`].has(name)) return;
      findings.warn(
        manifests.at(`container.required_${kind}_names[${index}]`),
        `${name} is not among this service's ${kind}s in ${app.manifestFile}, so a deploy fails unless ${kind}-set has set it`,
      );
    });
  }
}
