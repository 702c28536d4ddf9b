import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const SITE = 'docs.sora';
export const PAGE = '<h1>Rehearsed</h1>';

/** The site is a hosted service's bundle too. This counts its starts on a lease volume. */
const SERVER = `
  const fs = require('node:fs');
  const file = process.env.SORACLOUD_LEASE_VOLUME_ROOT_DIR + '/starts';
  fs.appendFileSync(file, '.');
  const secret = fs.readFileSync(process.env.SORACLOUD_SECRETS_DIR + '/token', 'utf8');
  const answer = JSON.stringify({ starts: fs.statSync(file).size, secret });
  require('node:http').createServer((_, response) => response.end(answer))
    .listen(process.env.PORT, process.env.HOST);`;

/** Writes a small site under `parent`, and gives the arguments of `iroha` that publish it. */
export function publishArguments(parent: string, replicas: number): string[] {
  const folder = join(parent, 'site');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'index.html'), PAGE);
  writeFileSync(join(folder, 'server.cjs'), SERVER);
  return ['app', 'site', 'publish', folder, `--name=${SITE}`, `--pin-min-replicas=${replicas}`];
}
