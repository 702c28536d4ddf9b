import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** They keep the browser itself from calling out. */
const QUIET_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const paths = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CHROMIUM_PATH ?? paths.find((path) => existsSync(path));
}

/** Browser suites use `runsChromium() ? describe : describe.skip`. In CI they fail without one. */
export function runsChromium(): boolean {
  return findChromium() !== undefined || Boolean(process.env.CI);
}

/** The system's own, headless. */
export async function launchChromium(): Promise<Browser> {
  const executablePath = findChromium();
  if (executablePath === undefined) {
    throw new Error('Chromium is not on the PATH: install it, or set CHROMIUM_PATH');
  }
  const { chromium } = await import('playwright-core');
  // As root it does not start with its sandbox.
  const chromiumSandbox = process.getuid?.() !== 0;
  return chromium.launch({ executablePath, args: QUIET_FLAGS, chromiumSandbox });
}
