import { mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { LocalnetError } from '../errors.js';
import { makePrivateFolder } from '../private-files.js';
import { lastWords } from '../processes/log-tail.js';
import { runToEnd } from '../processes/run-to-end.js';
import { dataPath, handOver, type PostgresAccount } from './postgres-account.js';

interface ClusterOptions {
  readonly programs: string;
  readonly account: PostgresAccount;
  readonly superuserPassword: string;
  readonly signal?: AbortSignal;
}

/** Creates a Postgres data folder. It appears whole or not at all. */
export async function initialiseCluster(data: string, options: ClusterOptions): Promise<void> {
  const { programs, account, superuserPassword, signal } = options;
  const parent = dirname(data);
  const draftPrefix = `${basename(data)}.draft-`;
  makePrivateFolder(parent);
  for (const name of readdirSync(parent).filter((each) => each.startsWith(draftPrefix))) {
    rmSync(join(parent, name), { recursive: true, force: true, maxRetries: 5 });
  }
  const draft = mkdtempSync(join(parent, draftPrefix));
  handOver(draft, account);

  // The account may be unable to open any file of ours, so the password arrives through a pipe.
  const script = 'printf "%s\\n" "$PASSWORD" | "$@"';
  const initdb = [
    join(programs, 'initdb'),
    `--pgdata=${dataPath(draft, account)}`,
    ...['--username=postgres', '--pwfile=/dev/stdin', '--auth=scram-sha-256'],
    ...['--encoding=UTF8', '--locale=C', '--no-instructions'],
  ];
  // It takes about a second, and is left to finish even on an abort so that no child outlives it.
  const { succeeded, output } = await runToEnd('/bin/sh', ['-c', script, 'sh', ...initdb], {
    ...account,
    cwd: draft,
    detached: true,
    env: { LC_ALL: 'C', TZ: 'UTC', PASSWORD: superuserPassword },
  });
  if (!succeeded) {
    rmSync(draft, { recursive: true, force: true });
    throw new LocalnetError('start_failed', `cannot create the databases: ${lastWords(output)}`);
  }
  renameSync(draft, data);
  signal?.throwIfAborted();
}
