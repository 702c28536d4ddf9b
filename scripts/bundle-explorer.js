// A step of the build: makes the explorer's page, script and styles, in the folder that Torii serves.
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './prepare-workspace.js';

const ENTRY_POINTS = [
  { in: 'apps/explorer/src/index.html', out: 'index' },
  { in: 'apps/explorer/dist/main.js', out: 'explorer' },
  { in: 'apps/explorer/src/styles/index.css', out: 'explorer' },
];
/** Written last. It lists the files that the last run read and wrote. */
const RECORD = join(root, 'apps/explorer/dist/bundled.json');

function isCurrent() {
  if (!existsSync(RECORD)) return false;
  const madeAtMs = statSync(RECORD).mtimeMs;
  return JSON.parse(readFileSync(RECORD, 'utf8')).every(
    (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs <= madeAtMs,
  );
}

async function bundle() {
  const { build } = await import('esbuild');
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ENTRY_POINTS,
    outdir: 'apps/torii/public',
    loader: { '.html': 'copy' },
    metafile: true,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2023',
    tsconfigRaw: {},
    logLevel: 'error',
  });
  const own = Object.keys(metafile.inputs).filter((path) => /^(apps|libs)\//.test(path));
  const settings = ['scripts/bundle-explorer.js', 'node_modules/.package-lock.json'];
  writeFileSync(RECORD, JSON.stringify([...settings, ...own, ...Object.keys(metafile.outputs)]));
}

if (!isCurrent()) await bundle();
