// The values that a deploy sets where the ledger has none yet.
import type { Json } from '@iroha-ts/model';
import { type AppService, nestedNames, readConfigValue } from '@iroha-ts/soracloud';
import { locate } from '../../sorafs/files/source-files.js';
import { readInputFile } from '../../terminal/input-file.js';
import { readPlainSecret } from '../secret-input.js';
import type { AppFolder } from './app-folder.js';

function checkNames(app: AppFolder, names: Iterable<string>, field: string): void {
  const problem = nestedNames([...names]);
  if (problem !== undefined) app.findings.problem(app.at(field), problem);
}

/** It tells the guard of each, so call it before any file is checked or packed. */
export async function readSecrets(
  app: AppFolder,
  entry: AppService,
  field: string,
): Promise<Map<string, Uint8Array>> {
  checkNames(app, entry.secrets.keys(), `${field}.secrets`);
  const secrets = new Map<string, Uint8Array>();
  for (const [name, stated] of entry.secrets) {
    const place = app.at(`${field}.secrets["${name}"]`);
    const file = app.pathOf(stated);
    const location = await locate(file);
    if (location === undefined) {
      // Whoever upgrades an app need not hold its secrets. The path is not shown, since someone may
      // have put the secret itself there.
      app.findings.warn(place, 'this names no file, so a deploy will not set the secret');
      continue;
    }
    const value = await app.findings.attempt(place, () => readPlainSecret(file));
    if (value === undefined) continue;
    app.guard.addSecret(name, value, location);
    secrets.set(name, value);
  }
  return secrets;
}

export async function readConfigs(
  app: AppFolder,
  entry: AppService,
  field: string,
): Promise<Map<string, Json>> {
  const { findings } = app;
  checkNames(app, entry.configs.keys(), `${field}.configs`);
  const configs = new Map<string, Json>();
  for (const [name, stated] of entry.configs) {
    const file = app.pathOf(stated);
    const place = app.at(`${field}.configs["${name}"]`);
    const bytes = await findings.attempt(place, () => readInputFile(file));
    if (bytes === undefined || !(await app.checkPublicFile(file))) continue;
    const value = await findings.attempt({ file, field: '' }, () => readConfigValue(bytes));
    if (value !== undefined) configs.set(name, value);
  }
  return configs;
}
