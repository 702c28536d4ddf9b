import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { findPostgres, initialiseCluster, postgresAccount } from '@iroha-ts/localnet/backends';

// `npm test` sets these for one run.
const { POSTGRES_TEMPLATES: templates, POSTGRES_TEMPLATE_PASSWORD, JEST_WORKER_ID } = process.env;

/** For a server whose folder is given to `copyClusterTemplate`. */
export const SUPERUSER_PASSWORD = POSTGRES_TEMPLATE_PASSWORD ?? randomUUID();

let making: Promise<void> | undefined;

/**
 * Gives a server's folder the data of one `initdb` that all of a worker's suites share, at a tenth
 * of its cost. Outside `npm test` it does nothing, and the server makes its own.
 */
export async function copyClusterTemplate(folder: string): Promise<void> {
  if (templates === undefined) return;
  const template = join(templates, JEST_WORKER_ID ?? '0', 'data');
  if (!existsSync(template)) await (making ??= makeTemplate(template));
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  await promisify(execFile)('cp', ['-pR', template, join(folder, 'data')]);
}

async function makeTemplate(template: string): Promise<void> {
  const account = postgresAccount(template);
  const programs = await findPostgres(account);
  await initialiseCluster(template, { programs, account, superuserPassword: SUPERUSER_PASSWORD });
}
