// `npm run check:package`: installs the package outside the checkout, and uses it as a newcomer would.
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { checkClientLibrary, checkTypes } from './check-package/client-library.js';
import { checkContents } from './check-package/contents.js';
import { install } from './check-package/install.js';
import { checkCommands, checkNetwork, withNetwork } from './check-package/programs.js';

const flag = { type: 'boolean' };
const { values: options } = parseArgs({ options: { git: flag, global: flag } });

let passed = 0;

async function step(name, work) {
  const startMs = performance.now();
  const result = await work();
  console.log(`ok ${name} (${((performance.now() - startMs) / 1000).toFixed(1)} s)`);
  passed += 1;
  return result;
}

const folder = mkdtempSync(join(tmpdir(), 'iroha-package-'));
// Root runs Postgres under another account.
chmodSync(folder, 0o755);
try {
  const user = await step('the package installs', () => install(folder, options));
  await step('it holds what it should', () => checkContents(user));
  await step('its commands run', () => checkCommands(user));
  await step('its types check', () => checkTypes(user));
  await withNetwork(user, step, async (network) => {
    await step('the network serves', () => checkNetwork(user, network));
    await step('the client library pays', () => checkClientLibrary(user, network));
  });
  console.log(`package: ${passed} passed, 0 failed`);
  rmSync(folder, { recursive: true });
} catch (error) {
  console.error(error, `\nThe installation is kept in ${folder}`);
  console.log(`package: ${passed} passed, 1 failed`);
  process.exitCode = 1;
}
