import { execFile } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { root } from '../prepare-workspace.js';

const TIMEOUT_MS = 900_000;

/** Without what `npm run` adds, such as the checkout's commands on the PATH. */
function plainEnvironment() {
  const isAdded = (name) => /^npm_(?!config_)|^npm_config_local_prefix$/.test(name);
  const variables = Object.entries(process.env).filter(([name]) => !isAdded(name));
  const path = process.env.PATH.split(delimiter).filter((each) => !each.includes('node_modules'));
  return { ...Object.fromEntries(variables), PATH: path.join(delimiter) };
}

function runIn(cwd, env) {
  return async (command, ...args) => {
    const options = { cwd, env, timeout: TIMEOUT_MS, maxBuffer: 2 ** 26 };
    return (await promisify(execFile)(command, args, options)).stdout;
  };
}

async function pack(folder) {
  const npm = runIn(root, plainEnvironment());
  const [{ filename }] = JSON.parse(
    await npm('npm', 'pack', '--json', '--pack-destination', folder),
  );
  return join(folder, filename);
}

/**
 * Installs the packed checkout, or with `git` its last commit. Gives a user: a project's folder, the
 * package's, and a way to run commands in the first with the package's on the PATH.
 */
export async function install(folder, { git, global }) {
  const project = join(folder, 'project');
  const prefix = join(folder, 'global');
  mkdirSync(join(project, 'node_modules'), { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  const bin = global ? join(prefix, 'bin') : join(project, 'node_modules/.bin');
  const env = plainEnvironment();
  const run = runIn(project, { ...env, PATH: bin + delimiter + env.PATH });

  // Only the build from git needs scripts.
  const source = git ? [`git+${pathToFileURL(root)}`] : [await pack(folder), '--ignore-scripts'];
  const place = global ? ['--global', '--prefix', prefix] : [];
  await run('npm', 'install', ...source, ...place, '--prefer-offline', '--no-audit', '--no-fund');
  const installed = join(project, 'node_modules/iroha-ts');
  // As `npm link` would, since nothing global can be imported.
  if (global) symlinkSync(join(prefix, 'lib/node_modules/iroha-ts'), installed);
  return { project, installed, run };
}
