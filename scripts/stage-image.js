// Copies what the built programs need at run time into a folder, which is all that the image holds:
// their bundles, the native addons, and the packages whose own files a bundle looks for.
import * as fs from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { root } from './prepare-workspace.js';

const APPS = ['apps/irohad', 'apps/cli', 'apps/deploy'];
/** Programs that a service starts in a thread. */
const WORKERS = ['apps/da/bin/worker.js'];
const LAUNCHER = 'libs/launcher';
/** What a workspace project does not read when it runs. */
const BUILD_FILES = new Set(['bin', 'dist', 'node_modules', 'src', 'tsconfig.json']);

if (process.argv.length !== 3) {
  console.error('usage: node scripts/stage-image.js FOLDER');
  process.exit(2);
}
const target = resolve(process.argv[2]);
const readJson = (path) => JSON.parse(fs.readFileSync(join(root, path), 'utf8'));
const locked = readJson('package-lock.json').packages;
const staged = new Set();

function copy(path, to = path, filter = () => true) {
  fs.cpSync(join(root, path), join(target, to), { recursive: true, filter });
}

/** Where Node finds a package from the folder `from`, if it is installed. */
function locate(name, from) {
  const path = join(from, 'node_modules', name);
  if (path in locked && fs.existsSync(join(root, path))) return path;
  return from === '.' ? undefined : locate(name, dirname(from));
}

function copyPackage(path) {
  if (path === undefined || staged.has(path)) return;
  staged.add(path);
  copy(path, path, (file) => !/\.(map|d\.[cm]?ts)$/.test(file));
  const { dependencies, optionalDependencies } = locked[path];
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
    copyPackage(locate(name, path));
  }
}

function copyProject(path) {
  for (const name of fs.readdirSync(join(root, path))) {
    if (!BUILD_FILES.has(name)) copy(join(path, name));
  }
}

function copyBundle(bundle) {
  copy(bundle);
  // With no stamps to compare, the launcher takes the bundle as current whatever its file time.
  fs.writeFileSync(join(target, bundle.replace(/\.js$/, '.json')), '[]');
  const code = fs.readFileSync(join(root, bundle), 'utf8');
  for (const [, name] of code.matchAll(/\b__require\("((?:@[^/"]+\/)?[^/"]+)/g)) {
    copyPackage(locate(name, '.'));
  }
  for (const [, file] of code.matchAll(/new globalThis\.URL\("([^"]+)", __rootUrl\)/g)) {
    const dependency = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0];
    if (dependency) copyPackage(dependency);
    else copyProject(file.split('/').slice(0, 2).join('/'));
  }
}

function copyProgram(script) {
  copy(script);
  const text = fs.readFileSync(join(root, script), 'utf8');
  const [, entry] = /launch\(new URL\('(.+?)\.js'/.exec(text);
  copyBundle(join(dirname(script), `${entry}.bundle.js`));
}

fs.mkdirSync(join(target, 'bin'), { recursive: true });
copy('LICENSE');
copy(LAUNCHER, 'node_modules/@iroha-ts/launcher', (file) => basename(file) !== 'src');
for (const app of APPS) {
  copyProject(app);
  for (const [command, script] of Object.entries(readJson(join(app, 'package.json')).bin)) {
    const path = join(app, script);
    copyProgram(path);
    fs.chmodSync(join(target, path), 0o755);
    fs.symlinkSync(relative('bin', path), join(target, 'bin', command));
  }
}
WORKERS.forEach(copyProgram);
