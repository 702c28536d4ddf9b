import { didYouMean, isJsonObject, type JsonValue, quote } from '@iroha-ts/codec';
import { type EntryPoint, loadProgram } from '@iroha-ts/ivm';
import { compile, CompileError } from '@iroha-ts/kotodama';
import { type Json, valueOfJson } from '@iroha-ts/model';
import { messageOf } from '../../terminal/cli-error.js';
import { readInputFile } from '../../terminal/input-file.js';
import type { AppFolder } from './app-folder.js';
import type { Findings, Place } from './findings.js';
import type { Manifests } from './manifests.js';

export interface LocalContract {
  readonly bytecode: Uint8Array;
  readonly entryPoints: readonly EntryPoint[];
}

/** Compiles a `.ko` file, and takes any other as bytecode. */
export async function readContract(
  app: AppFolder,
  file: string,
  namedAt: Place,
  chainDiscriminant: number,
): Promise<LocalContract | undefined> {
  const bytes = await app.findings.attempt(namedAt, () => readInputFile(file));
  if (bytes === undefined || !(await app.checkPublicFile(file))) return undefined;
  try {
    const bytecode = /\.ko$/i.test(file) ? compile(bytes, { file, chainDiscriminant }) : bytes;
    return { bytecode, entryPoints: loadProgram(bytecode).entryPoints };
  } catch (error) {
    if (error instanceof CompileError) {
      const { line, column, summary } = error;
      const reason = summary.slice(`${file}:${line}:${column}: `.length);
      app.findings.problem({ file, field: `line ${line}, column ${column}` }, reason);
    } else app.findings.problem({ file, field: '' }, messageOf(error));
    return undefined;
  }
}

export function checkHandlers(
  findings: Findings,
  manifests: Manifests,
  { entryPoints }: LocalContract,
): void {
  const names = entryPoints.filter(({ kind }) => kind !== 'Init').map(({ name }) => name);
  manifests.pair.service.handlers.forEach(({ class: kind, entrypoint }, index) => {
    const place = manifests.at(`service.handlers[${index}].entrypoint`);
    const found = entryPoints.find(({ name }) => name === entrypoint);
    const isRead = kind === 'Query' || kind === 'Asset';
    if (found === undefined) {
      const hint = didYouMean(entrypoint, names);
      findings.problem(place, `the contract has no entry point ${quote(entrypoint)}${hint}`);
    } else if (found.kind !== (isRead ? 'View' : 'Public')) {
      const wanted = isRead ? 'view fn' : 'kotoage fn';
      findings.problem(place, `the class ${kind} needs a ${wanted}, and ${entrypoint} is not one`);
    }
  });
}

export function checkInitArguments(
  findings: Findings,
  place: Place,
  { entryPoints }: LocalContract,
  initArgs: Json | null,
): void {
  const given = initArgs === null ? undefined : valueOfJson(initArgs);
  const initialiser = entryPoints.find(({ kind }) => kind === 'Init');
  if (initialiser === undefined && given !== undefined) {
    findings.problem(place, 'the contract has no hajimari to take them');
  }
  const member = (json: JsonValue | undefined, key: string): JsonValue | undefined =>
    isJsonObject(json) && Object.hasOwn(json, key) ? json[key] : undefined;
  for (const { name, type } of initialiser?.params ?? []) {
    if (name.split('.').reduce(member, given) !== undefined) continue;
    findings.problem(place, `the contract's hajimari needs ${name}: ${type}`);
  }
}
