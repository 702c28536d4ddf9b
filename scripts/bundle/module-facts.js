import { readFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';

/** Declares where the workspace is as seen from a bundle, so that the two can move together. */
export function rootDeclaration(root, bundle) {
  const path = JSON.stringify(`${relative(dirname(bundle), root)}/`);
  return `const __rootUrl = new URL(${path}, __bundleUrl);\n`;
}

/** A module finds the files beside it by its own location, so it keeps that. */
function keepLocation(text, path) {
  const url = `new globalThis.URL(${JSON.stringify(path)}, __rootUrl).href`;
  const file = `require('node:url').fileURLToPath(${url})`;
  const folder = `require('node:path').dirname(${file})`;
  if (text.includes('import.meta')) {
    const facts = { url, filename: file, dirname: folder };
    return text.replace(/\bimport\.meta\.(url|filename|dirname)\b/g, (_, name) => facts[name]);
  }
  if (!/\b__(dir|file)name\b/.test(text)) return text;
  return `var __filename = ${file}, __dirname = ${folder}; ${text}`;
}

/**
 * esbuild renames some classes, and an error shows the name of its class. Its own `keepNames` would
 * also make every named closure slower to create.
 */
function keepErrorNames(text) {
  return text.replace(
    /^(?:export )?class (\w+) extends \w*(?:Error|Exception) \{$/gm,
    "$& static { Object.defineProperty(this, 'name', { value: '$1' }); }",
  );
}

/** esbuild follows `require`, and then runs the module at that call, but not `createRequire`. */
function revealRequires(text) {
  return text.replace(/\bcreateRequire\(import\.meta\.url\)(?=\('\.)/g, 'require');
}

function rewriting(name, rewrite) {
  return {
    name,
    setup(build) {
      build.onLoad({ filter: /\.[cm]?js$/, namespace: 'file' }, ({ path }) => {
        const text = readFileSync(path, 'utf8');
        const contents = rewrite(text, path);
        return contents === text ? undefined : { contents };
      });
    },
  };
}

/** An esbuild plugin that keeps what a module knows of itself. */
export function moduleFacts(root) {
  return rewriting('module-facts', (text, path) =>
    keepErrorNames(keepLocation(revealRequires(text), relative(root, path))),
  );
}

/** The same, for code that runs in browsers too, and so has no location. */
export function errorNames() {
  return rewriting('error-names', keepErrorNames);
}
