import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { workspaceRoot } from '@iroha-ts/testing';
import type { Manifest } from '../manifest.js';
import { run, SHORT_GO_RUN } from '../run.js';

type Model = new (data: unknown) => { validate(): void };

/** Shows that the compiler still objects to what it is here to find. */
const MISSPELT = {
  apiVersion: 'v1',
  kind: 'Service',
  metadata: { name: 'canary' },
  spec: { ports: [{ port: 80, targetProt: 80 }] },
};

function moduleOf({ apiVersion, kind }: Manifest): string {
  const isOperators = apiVersion.startsWith('monitoring.coreos.com/');
  const models = isOperators ? '@kubernetes-models/prometheus-operator' : 'kubernetes-models';
  return `${models}/${apiVersion}/${kind}`;
}

/**
 * The schemas find wrong types, formats and missing fields, but allow unknown ones. Compiling each
 * object as a literal of its type finds those.
 */
export async function checkKubernetesTypes(manifests: readonly Manifest[]): Promise<void> {
  const distinct = [...new Map(manifests.map((each) => [JSON.stringify(each), each])).values()];
  await checkSchemas(distinct);
  await compile([...distinct, MISSPELT]);
}

export async function checkSchemas(manifests: readonly Manifest[]): Promise<void> {
  for (const manifest of manifests) {
    const models = (await import(moduleOf(manifest))) as Record<string, Model>;
    const Model = models[manifest.kind];
    assert(Model, `there is no kind ${manifest.kind}`);
    try {
      new Model(manifest).validate();
    } catch (error) {
      assert.fail(`${manifest.kind} ${manifest.metadata.name}: ${String(error)}`);
    }
  }
}

async function compile(manifests: readonly Manifest[]): Promise<void> {
  const lines = manifests.map(
    (manifest) =>
      `(${JSON.stringify(manifest)}) satisfies import('${moduleOf(manifest)}').I${manifest.kind};`,
  );
  // In the workspace, where the compiler finds the types.
  const cache = join(workspaceRoot, 'node_modules/.cache');
  mkdirSync(cache, { recursive: true });
  const cwd = mkdtempSync(join(cache, 'manifests-'));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'nodenext',
    types: [],
    lib: ['es2022'],
  };
  writeFileSync(
    join(cwd, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, files: ['all.mts'] }),
  );
  writeFileSync(join(cwd, 'all.mts'), lines.join('\n'));
  const tsc = join(workspaceRoot, 'node_modules/.bin/tsc');
  const env = { ...process.env, ...SHORT_GO_RUN };
  const output = await run(tsc, ['--pretty', 'false'], { cwd, env, isBackground: true }).catch(
    String,
  );
  rmSync(cwd, { recursive: true });

  const faults = [...output.matchAll(/^all\.mts\((\d+),\d+\): error \w+: (.*)/gm)].map(
    ([, line, message = '']) => {
      const { kind, metadata } = manifests[Number(line) - 1] ?? MISSPELT;
      return `${kind} ${metadata.name}: ${message}`;
    },
  );
  assert.match(faults.pop() ?? output, /^Service canary: .*targetProt/);
  assert(faults.length === 0, faults.join('\n'));
}
