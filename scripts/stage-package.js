// Fills `dist` with what the npm package holds beside the client library, which the build has made.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './prepare-workspace.js';
import { locate, readJson } from './stage/installed.js';
import { notices, NOTICES_FILE } from './stage/notices.js';
import { StagedPrograms } from './stage/programs.js';

/** Only the driver for Kubernetes loads it, and that runs from the image. */
const IMAGE_ONLY = ['@kubernetes/client-node'];

const target = join(root, 'dist/programs');
rmSync(target, { recursive: true, force: true });
const programs = new StagedPrograms(target, ['apps/irohad', 'apps/cli']);

const { dependencies } = readJson('package.json');
const client = readFileSync(join(root, 'dist/client/index.js'), 'utf8');
const imported = client.match(/(?<=from ")@noble\/[^/"]+/g).map((name) => locate(name));
for (const path of new Set([...programs.required, ...imported])) {
  const { name, version } = readJson(join(path, 'package.json'));
  if (dependencies[name] !== version && !IMAGE_ONLY.includes(name)) {
    throw new Error(`the package loads ${name}, so package.json must depend on its ${version}`);
  }
}
writeFileSync(join(root, 'dist', NOTICES_FILE), notices(programs.bundled));
