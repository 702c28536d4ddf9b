import { readFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { join } from 'node:path';

const ADDON_LOADERS = ['require-addon', 'node-gyp-build', 'bindings'];
/** Each reads a `.wasm` file from beside its own code. */
const WASM_PACKAGES = ['@foxglove/wasm-zstd'];
/** Where it is imported on demand, it stays out: every start reads and hashes the whole bundle. */
const ON_DEMAND = /^@kubernetes\/client-node$/;

/** Packages with native code, and optional ones that are not installed, such as Nest's transports. */
function unbundledPackages(root) {
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  const locked = (name) => packages[`node_modules/${name}`];
  return Object.entries(packages).flatMap(([path, facts]) => {
    const { dependencies = {}, optionalDependencies = {}, peerDependenciesMeta = {} } = facts;
    const absent = Object.keys(peerDependenciesMeta).filter((name) => !locked(name));
    const isNative =
      ADDON_LOADERS.some((name) => name in dependencies) ||
      Object.keys(optionalDependencies).some((name) => locked(name)?.cpu);
    return isNative ? [path.split('node_modules/').at(-1), ...absent] : absent;
  });
}

/** An esbuild plugin that leaves those and Node's own modules to `require`, also where imported. */
export function externals(root) {
  const anyOf = (names) => [...new Set(names)].join('|').replaceAll('.', '\\.');
  const filter = new RegExp(
    `^(node:.+|${anyOf(builtinModules)}|(${anyOf([...unbundledPackages(root), ...WASM_PACKAGES])})(/.+)?)$`,
  );
  return {
    name: 'externals',
    setup(build) {
      build.onResolve({ filter }, ({ path, kind }) =>
        kind === 'import-statement' ? { path, namespace: 'external' } : { path, external: true },
      );
      build.onResolve({ filter: ON_DEMAND }, ({ path, kind }) =>
        kind === 'dynamic-import' ? { path, external: true } : undefined,
      );
      build.onLoad({ filter: /./, namespace: 'external' }, ({ path }) => ({
        contents: `module.exports = require(${JSON.stringify(path)});`,
      }));
    },
  };
}
