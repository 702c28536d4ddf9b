// A step of the build: joins each compiled program and its dependencies into one file, which
// `libs/launcher` runs, and does the same for the client library.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleOf, isCurrent, writeBundle } from '@iroha-ts/launcher';
import { build } from 'esbuild';
import { buildClientLibrary } from './bundle/client-library.js';
import { externals } from './bundle/externals.js';
import { moduleFacts, rootDeclaration } from './bundle/module-facts.js';
import { root } from './prepare-workspace.js';

const OWN_FILES = [
  'scripts/bundle.js',
  'scripts/bundle/client-library.js',
  'scripts/bundle/externals.js',
  'scripts/bundle/module-facts.js',
];

/** The compiled entry point of each command whose `bin` script calls `launch`. */
function entryPoints() {
  const folders = readdirSync(join(root, 'apps')).map((app) => join(root, 'apps', app, 'bin'));
  return folders.filter(existsSync).flatMap((folder) =>
    readdirSync(folder).flatMap((script) => {
      const call = /launch\(new URL\('(.+?)'/.exec(readFileSync(join(folder, script), 'utf8'));
      return call ? [join(folder, call[1])] : [];
    }),
  );
}

/** The files that are written whenever one of these inputs, or the way to join them, changes. */
function stampsOf(inputs) {
  const compiled = inputs.flatMap((input) => /^(?:libs|apps)\/[^/]+\/dist/.exec(input) ?? []);
  const stamps = [...new Set(compiled)].map((folder) => `${folder}/.tsbuildinfo`);
  return ['node_modules/.package-lock.json', ...OWN_FILES, ...stamps].map((stamp) =>
    join(root, stamp),
  );
}

/** esbuild leaves other characters in comments and patterns, and one doubles the text in memory. */
function toAscii(code) {
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return code.replace(/[\u0080-\uffff]/g, escape);
}

async function bundle(entries) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: entries,
    outdir: root,
    outbase: root,
    write: false,
    metafile: true,
    bundle: true,
    platform: 'node',
    // The only format that allows a top-level `await`. No import or export is left in the result.
    format: 'esm',
    supported: { 'dynamic-import': false },
    legalComments: 'inline',
    tsconfigRaw: {},
    logLevel: 'error',
    plugins: [externals(root), moduleFacts(root)],
  });
  for (const [output, { inputs }] of Object.entries(metafile.outputs)) {
    const entry = join(root, output);
    const { text } = outputFiles.find(({ path }) => path === entry);
    const prelude = rootDeclaration(root, bundleOf(entry));
    writeBundle(bundleOf(entry), toAscii(prelude + text), stampsOf(Object.keys(inputs)));
  }
}

const outdated = entryPoints().filter((entry) => existsSync(entry) && !isCurrent(bundleOf(entry)));
if (outdated.length > 0) await bundle(outdated);

const libraries = readdirSync(join(root, 'libs')).map((name) => `libs/${name}/dist`);
await buildClientLibrary(root, stampsOf(libraries));
