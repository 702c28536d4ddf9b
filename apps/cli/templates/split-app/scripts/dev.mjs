// Runs the hosted service on this machine, with the files and variables that a host would give it.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const dir = mkdtempSync(join(tmpdir(), 'live-'));
process.on('exit', () => rmSync(dir, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(0));

const config = new URL('../config/public-config.json', import.meta.url);
cpSync(config, join(dir, 'config/live/public_config'));

Object.assign(process.env, {
  PORT: process.env.PORT ?? '8080',
  LISTEN_ADDRESS: '127.0.0.1',
  SORACLOUD_SERVICE_NAME: '{{app_name}}_live',
  SORACLOUD_SERVICE_VERSION: 'dev',
  SORACLOUD_CONFIG_DIR: join(dir, 'config'),
  SORACLOUD_SECRETS_DIR: join(dir, 'secrets'),
  SORACLOUD_LEASE_VOLUME_LIVE_STATE_DIR: dir,
});
await import('../services/live/bundle/server.mjs');
