// Copies built programs into a folder that is laid out as the workspace is, since each bundle finds
// its files from there. The image and the npm package both hold such a folder.
import * as fs from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { root } from '../prepare-workspace.js';
import { locate, packageOf, readJson, withDependencies } from './installed.js';

/** What a project does not read when it runs, unless its code names a file there. */
const BUILD_FILES = ['bin', 'dist', 'node_modules', 'src', 'package.json', 'tsconfig.json'];
/** Torii serves these. The rest of their package is 11 MB, and its install script calls home. */
const SWAGGER = 'node_modules/swagger-ui-dist';
const SWAGGER_FILES = ['swagger-ui.css', 'swagger-ui-bundle.js'];
const EXPLORER = 'apps/explorer';

const MODULE_COMMENT = /^\/\/ (node_modules\/.+)$/gm;
const REQUIRED_PACKAGE = /\b__require\("((?:@[^/"]+\/)?[^/"]+)/g;
/** What `keepLocation` makes of `import.meta.url`, and the path that the code resolves against it. */
const OWN_LOCATION = /(?:new URL\d*\("([^"]+)", )?new globalThis\.URL\("([^"]+)", __rootUrl\)/g;

/** The explorer is among Torii's files. Its minified bundle names no module, so its manifest must. */
function explorerPackages() {
  const { dependencies, devDependencies } = readJson(join(EXPLORER, 'package.json'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  const paths = names
    .filter((name) => !name.startsWith('@types/'))
    .map((name) => locate(name, EXPLORER));
  return [...withDependencies(paths.filter(packageOf))];
}

export class StagedPrograms {
  /** Packages whose code has been copied. */
  bundled = new Set([SWAGGER]);
  /** Packages that the programs load from node_modules: native code and WebAssembly. */
  required = new Set();
  /** Each command's script. */
  commands = new Map();
  #copied = new Set();

  constructor(target, apps) {
    this.target = target;
    this.#copyManifest('libs/launcher', 'node_modules/@iroha-ts/launcher');
    for (const name of fs.readdirSync(join(root, 'libs/launcher/dist'))) {
      if (!name.endsWith('.js')) continue;
      this.copy(`libs/launcher/dist/${name}`, `node_modules/@iroha-ts/launcher/dist/${name}`);
    }
    for (const name of SWAGGER_FILES) this.copy(join(SWAGGER, name));
    for (const path of explorerPackages()) this.bundled.add(path);
    for (const app of apps) {
      for (const [command, script] of Object.entries(readJson(join(app, 'package.json')).bin)) {
        this.addCommand(command, join(app, script));
      }
    }
  }

  addCommand(command, script) {
    this.#copyProject(script.split('/').slice(0, 2).join('/'));
    this.commands.set(command, script);
    this.#copyNamed(script);
  }

  copy(path, to = path, filter = () => true) {
    fs.cpSync(join(root, path), join(this.target, to), { recursive: true, filter });
  }

  #isFirstTime(path) {
    return !this.#copied.has(path) && this.#copied.add(path);
  }

  #copyManifest(project, to = project) {
    const { name, version, type, exports } = readJson(join(project, 'package.json'));
    fs.mkdirSync(join(this.target, to), { recursive: true });
    const text = JSON.stringify({ name, version, type, exports });
    fs.writeFileSync(join(this.target, to, 'package.json'), text);
  }

  #copyProject(project) {
    if (!this.#isFirstTime(project)) return;
    this.#copyManifest(project);
    for (const name of fs.readdirSync(join(root, project))) {
      if (!BUILD_FILES.includes(name)) this.copy(join(project, name));
    }
  }

  /** A file or folder that is named in the code. A script that calls `launch` brings its bundle. */
  #copyNamed(path) {
    if (path.endsWith('package.json') || packageOf(path) || !this.#isFirstTime(path)) return;
    this.copy(path);
    if (!path.endsWith('.js')) return;
    const call = /launch\(new URL\('(.+?)\.js'/.exec(fs.readFileSync(join(root, path), 'utf8'));
    if (call) this.#copyBundle(join(dirname(path), `${call[1]}.bundle.js`));
  }

  #copyBundle(bundle) {
    this.copy(bundle);
    // With no stamps to compare, the launcher takes the bundle as current whatever its file time.
    fs.writeFileSync(join(this.target, bundle.replace(/\.js$/, '.json')), '[]');
    const code = fs.readFileSync(join(root, bundle), 'utf8');
    for (const [, file] of code.matchAll(MODULE_COMMENT)) this.bundled.add(packageOf(file));
    for (const [, name] of code.matchAll(REQUIRED_PACKAGE)) {
      const path = isBuiltin(name) ? undefined : locate(name);
      if (path !== undefined) this.required.add(path);
    }
    for (const [, named, module] of code.matchAll(OWN_LOCATION)) {
      // Dependencies look beside themselves only for what no program uses, such as pino's transports.
      if (packageOf(module)) continue;
      this.#copyProject(module.split('/').slice(0, 2).join('/'));
      if (named) this.#copyNamed(join(dirname(module), named));
    }
  }
}
