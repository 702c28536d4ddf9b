// Runs before anything is installed, so it imports only Node's own modules.
import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

function requireNode() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major > 20 || (major === 20 && minor >= 19)) return;
  console.error(`iroha-ts needs Node 20.19 or later, and this is ${process.version}`);
  process.exit(1);
}

/** Runs npm with its output on stderr. If it fails or is interrupted, this process ends too. */
async function npm(...args) {
  // In a process group of its own, so that one signal reaches the compiler that it has started.
  const child = spawn('npm', args, { cwd: root, detached: true, stdio: ['ignore', 2, 2] });
  let interruption;
  const interrupt = (signal) => {
    interruption = signal;
    try {
      process.kill(-child.pid, 'SIGTERM');
    } catch {
      // It has just ended.
    }
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  const code = await new Promise((resolve) => {
    child.on('error', (error) => console.error(`cannot run npm: ${error.message}`));
    child.on('close', resolve);
  });
  for (const signal of SIGNALS) process.off(signal, interrupt);
  if (interruption) process.exit(128 + constants.signals[interruption]);
  if (code !== 0) process.exit(1);
}

/** Whether npm's own record of `node_modules` has everything that the lock file requires. */
function hasLockedPackages() {
  const packagesIn = (path) => JSON.parse(readFileSync(join(root, path), 'utf8')).packages;
  try {
    const installed = packagesIn('node_modules/.package-lock.json');
    return Object.entries(packagesIn('package-lock.json')).every(
      ([path, { version, optional }]) =>
        !path.includes('node_modules/') ||
        (path in installed
          ? installed[path].version === version && existsSync(join(root, path))
          : optional),
    );
  } catch {
    return false;
  }
}

/** Installs the locked dependencies unless they are there, then builds what has changed. */
export async function prepareWorkspace() {
  requireNode();
  // The build needs the development dependencies, whatever NODE_ENV says.
  if (!hasLockedPackages())
    await npm('ci', '--include=dev', '--include=optional', '--loglevel=error');
  console.error('Building...');
  await npm('run', 'build', '--silent');
}
