import { existsSync } from 'node:fs';

/** Runs a command's script: a checkout's own, or else the copy that the package holds. */
export async function run(script) {
  const found = [`../${script}`, `../dist/programs/${script}`]
    .map((path) => new URL(path, import.meta.url))
    .find(existsSync);
  if (found === undefined) {
    console.error(
      'iroha-ts is not built: it was packed, or installed from git, with scripts turned off. ' +
        'Install it with --ignore-scripts=false, or from the file that `npm pack` makes.',
    );
    process.exit(1);
  }
  await import(found.href);
}
