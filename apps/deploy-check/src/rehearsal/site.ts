import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const SITE = 'docs.sora';
export const PAGE = '<h1>Rehearsed</h1>';

/** Writes a small site under `parent`, and gives the arguments of `iroha` that publish it. */
export function publishArguments(parent: string, replicas: number): string[] {
  const folder = join(parent, 'site');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'index.html'), PAGE);
  return ['app', 'site', 'publish', folder, `--name=${SITE}`, `--pin-min-replicas=${replicas}`];
}
