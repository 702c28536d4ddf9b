// npm's `prepare` step. npm runs it before it packs a folder, for `npm pack` or for an install from
// git, and also after every install in the checkout, when there is nothing to do.
import { lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { prepareWorkspace, root } from './prepare-workspace.js';

const { env } = process;

/**
 * For `npm install -g <git URL>`, npm means to install the dependencies of a temporary clone, but
 * passes `-g` on, and so links the clone in the package's place. The package would be unpacked
 * through that link, and deleted with the clone. `bundleDependencies` makes npm unpack it before its
 * dependencies, so nothing else is lost.
 */
function undoLinkToClone() {
  const isGlobal = env.npm_config_global === 'true' || env.npm_config_location === 'global';
  if (!isGlobal || !root.includes('/git-clone')) return;
  const place = join(env.npm_config_global_prefix, 'lib/node_modules', env.npm_package_name);
  if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (realpathSync(place) !== realpathSync(root)) return;
  unlinkSync(place);
  mkdirSync(place);
}

// Only the packer gives a plain path here.
if (isAbsolute(env.npm_package_resolved ?? '')) {
  undoLinkToClone();
  // The build's own npm commands would inherit these, which are meant for the outer one.
  delete env.npm_package_resolved;
  for (const flag of [
    'global',
    'location',
    'dry_run',
    'json',
    'install_links',
    'install_strategy',
  ]) {
    delete env[`npm_config_${flag}`];
  }
  await prepareWorkspace();
  await import('./stage-package.js');
}
