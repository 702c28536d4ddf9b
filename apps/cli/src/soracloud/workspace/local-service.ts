import { CodecError } from '@iroha-ts/codec';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { codeHashOf, type Json } from '@iroha-ts/model';
import { type AppService, bindRevision, manifestProblems } from '@iroha-ts/soracloud';
import type { AppFolder, PackedFolder } from './app-folder.js';
import { entrypointProblem } from './entrypoint.js';
import type { Findings, Place } from './findings.js';
import { readConfigs } from './local-bindings.js';
import { checkHandlers, checkInitArguments, readContract } from './local-contract.js';
import { type Manifests, readManifests } from './manifests.js';

export type Code = { readonly source: string; readonly hash: string } & (
  | { readonly kind: 'bundle'; readonly packed: PackedFolder }
  | { readonly kind: 'contract'; readonly bytecode: Uint8Array; readonly initArgs: Json | null }
);

export interface LocalService {
  readonly manifests: Manifests;
  readonly code: Code;
  readonly configs: ReadonlyMap<string, Json>;
  readonly secrets: ReadonlyMap<string, Uint8Array>;
}

/** One entry of the app's `services`. */
export interface Entry {
  readonly stated: AppService;
  /** Such as `services[0]`. */
  readonly field: string;
  readonly secrets: ReadonlyMap<string, Uint8Array>;
}

/** As much of a service as could be read. */
export async function readService(
  app: AppFolder,
  entry: Entry,
  chainDiscriminant: number,
): Promise<{ manifests?: Manifests; service?: LocalService }> {
  const { stated, field, secrets } = entry;
  const manifests = await readManifests(app, stated, field);
  const configs = await readConfigs(app, stated, field);
  if (manifests === undefined) return {};
  const code = await readCode(app, entry, manifests, chainDiscriminant);
  if (code === undefined) return { manifests };
  checkStatedHashes(app.findings, manifests, code);
  return { manifests, service: { manifests, code, configs, secrets } };
}

/** `bundle_path` is below the app's folder even if it starts with a slash, as Iroha's own do. */
function sourceOf(
  app: AppFolder,
  { stated, field }: Entry,
  manifests: Manifests,
): { source?: string; place: Place } {
  if (stated.bundle !== null) {
    return { source: app.pathOf(stated.bundle), place: app.at(`${field}.bundle`) };
  }
  const path = manifests.pair.container.bundle_path.trim().replace(/^\/+/, '');
  const place = manifests.at('container.bundle_path');
  return { source: path === '' ? undefined : app.pathOf(path), place };
}

async function readCode(
  app: AppFolder,
  entry: Entry,
  manifests: Manifests,
  chainDiscriminant: number,
): Promise<Code | undefined> {
  const { findings } = app;
  const { source, place } = sourceOf(app, entry, manifests);
  if (source === undefined) {
    findings.problem(place, "must name the service's folder, or its contract's file");
    return undefined;
  }
  const { container } = manifests.pair;
  if (container.runtime !== 'Ivm') {
    const packed = await app.pack(source, place);
    if (packed === undefined) return undefined;
    const problem = await entrypointProblem(container.entrypoint, packed);
    if (problem !== undefined) findings.problem(manifests.at('container.entrypoint'), problem);
    return { kind: 'bundle', source, hash: packed.digest, packed };
  }

  const contract = await readContract(app, source, place, chainDiscriminant);
  if (contract === undefined) return undefined;
  const { bytecode } = contract;
  const initArgs = entry.stated.init_args;
  checkHandlers(findings, manifests, contract);
  checkInitArguments(findings, app.at(`${entry.field}.init_args`), contract, initArgs);
  return { kind: 'contract', source, hash: codeHashOf(nativeCrypto, bytecode), bytecode, initArgs };
}

function checkStatedHashes(findings: Findings, manifests: Manifests, code: Code): void {
  // Binding would only repeat the first of these.
  if (manifestProblems(manifests.pair).length > 0) return;
  try {
    bindRevision(manifests.pair, { bundle_hash: code.hash });
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    findings.problem(manifests.at(error.path), error.reason);
  }
}
