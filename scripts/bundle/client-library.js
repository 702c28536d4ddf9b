// Makes `dist/client`, which is what `import … from 'iroha-ts'` gives: one module for Node and for
// browsers, with declarations that name no project of the workspace.
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { build } from 'esbuild';
import { errorNames } from './module-facts.js';

const ENTRY = 'libs/client/dist/index.js';
const SPECIFIER = /(?<=(?:\bfrom |\bimport\(|^import )['"])(?:\.|@iroha-ts\/)[^'"]*/gm;

/** The compiled module that an import means, where no condition such as `node` applies. */
function resolveModule(root, specifier, importer) {
  if (specifier.startsWith('.')) return join(dirname(importer), specifier);
  const [, name, ...path] = specifier.split('/');
  const { exports } = JSON.parse(readFileSync(join(root, 'libs', name, 'package.json'), 'utf8'));
  const target = exports[['.', ...path].join('/')];
  return join('libs', name, target.default ?? target);
}

const placeOf = (module) => module.replace(/^libs\/([^/]+)\/dist\//, 'types/$1/');
const declarationOf = (module) => module.replace(/\.js$/, '.d.ts');

function copyDeclarations(root, folder) {
  const modules = new Set([ENTRY]);
  for (const module of modules) {
    const text = readFileSync(join(root, declarationOf(module)), 'utf8')
      .replace(/^\/\/# sourceMappingURL=.*/m, '')
      .replace(SPECIFIER, (specifier) => {
        const imported = resolveModule(root, specifier, module);
        modules.add(imported);
        return `./${relative(dirname(placeOf(module)), placeOf(imported))}`;
      });
    const target = join(folder, declarationOf(placeOf(module)));
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, text);
  }
  writeFileSync(join(folder, 'index.d.ts'), `export * from './${placeOf(ENTRY)}';\n`);
}

/** Does nothing if the module is newer than each of `stamps`. */
export async function buildClientLibrary(root, stamps) {
  const folder = join(root, 'dist/client');
  const outfile = join(folder, 'index.js');
  const timeOf = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (stamps.every((stamp) => timeOf(stamp) < timeOf(outfile))) return;
  rmSync(folder, { recursive: true, force: true });
  copyDeclarations(root, folder);
  await build({
    absWorkingDir: root,
    entryPoints: [ENTRY],
    outfile,
    bundle: true,
    platform: 'neutral',
    format: 'esm',
    // An application may well use these itself.
    external: ['@noble/*'],
    tsconfigRaw: {},
    logLevel: 'error',
    plugins: [errorNames()],
  });
}
