// Copies what the built programs need at run time into a folder, which is all that the image holds:
// their bundles and files, and the packages that they load.
import * as fs from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { withDependencies } from './stage/installed.js';
import { notices, NOTICES_FILE } from './stage/notices.js';
import { StagedPrograms } from './stage/programs.js';

if (process.argv.length !== 3) {
  console.error('usage: node scripts/stage-image.js FOLDER');
  process.exit(2);
}
const target = resolve(process.argv[2]);
const programs = new StagedPrograms(target, ['apps/irohad', 'apps/cli', 'apps/deploy']);
programs.addCommand('iroha-gate', 'apps/soracloud/bin/gate.js');

for (const path of withDependencies(programs.required)) {
  programs.copy(path, path, (file) => !/\.(map|d\.[cm]?ts)$/.test(file));
}
programs.copy('LICENSE');
fs.writeFileSync(join(target, NOTICES_FILE), notices(programs.bundled));

fs.mkdirSync(join(target, 'bin'), { recursive: true });
for (const [command, script] of programs.commands) {
  fs.chmodSync(join(target, script), 0o755);
  fs.symlinkSync(relative('bin', script), join(target, 'bin', command));
}
