import { chmodSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findNatsServer, findPostgres, postgresAccount } from '@iroha-ts/localnet/backends';
import { workspaceRoot } from '@iroha-ts/testing';
import { run } from './run.js';

/** What stands in for a container image. */
export interface Image {
  readonly env: Readonly<Record<string, string>>;
  readonly stopSignal: NodeJS.Signals;
  /** Ends its process at once, and leaves nothing behind. */
  readonly killSignal: NodeJS.Signals;
  readonly account: { readonly uid?: number; readonly gid?: number };
}

const SYSTEM_PATH = `${dirname(process.execPath)}:/usr/bin:/bin`;
const PLAIN = { stopSignal: 'SIGTERM', killSignal: 'SIGKILL', account: {} } as const;

let prepared: Promise<Record<string, Image>> | undefined;

/** The stand-ins, by repository: ours from the Dockerfile, and the local network's servers. */
export function prepareImages(folder: string): Promise<Record<string, Image>> {
  return (prepared ??= findImages(folder));
}

async function findImages(folder: string): Promise<Record<string, Image>> {
  // Postgres may run under another account.
  chmodSync(folder, 0o711);
  const account = postgresAccount(join(folder, 'no-data'));
  const natsFolder = join(folder, 'nats-image');
  const nats = await findNatsServer();
  mkdirSync(natsFolder);
  if (nats.includes('/')) symlinkSync(nats, join(natsFolder, 'nats-server'));
  return {
    'iroha-ts': await stageOwnImage(join(folder, 'image')),
    nats: { ...PLAIN, env: { PATH: `${natsFolder}:${process.env.PATH ?? ''}` } },
    postgres: {
      env: { PATH: `${await findPostgres(account)}:${SYSTEM_PATH}` },
      stopSignal: 'SIGINT',
      killSignal: 'SIGQUIT',
      account,
    },
  };
}

/** Follows the Dockerfile: its staging command, and its last stage's COPY, ENV, USER and warm-up. */
async function stageOwnImage(folder: string): Promise<Image> {
  const text = readFileSync(join(workspaceRoot, 'deploy/Dockerfile'), 'utf8');
  const lastStage = text.slice(text.lastIndexOf('\nFROM '));
  const [, script, staged] = /^RUN node (\S+) (\S+)$/m.exec(text) ?? [];
  const [copy, ...otherCopies] = lastStage.matchAll(
    /^(?:COPY|ADD) (?:--from=build )?(\S+) (\S+)$/gm,
  );
  const home = copy?.[2];
  if (!script || !home || copy[1] !== staged || otherCopies.length > 0) {
    throw new Error("the Dockerfile's last stage must copy what its script stages, and no more");
  }
  if (!/^USER [1-9]\d*:[1-9]\d*$/m.test(lastStage)) throw new Error('the image would run as root');
  await run(process.execPath, [script, folder], { cwd: workspaceRoot });
  const env = [...lastStage.matchAll(/^ENV (\w+)=(.*)$/gm)].map(
    ([, name = '', value = '']) =>
      [name, value.replace(home, folder).replace('$PATH', SYSTEM_PATH)] as const,
  );
  const image = { ...PLAIN, env: Object.fromEntries(env) };
  for (const [, command = ''] of lastStage.matchAll(/^RUN ((?:\w+=\S+ )?iroha.*)$/gm)) {
    await run('/bin/sh', ['-c', command], { env: image.env });
  }
  return image;
}
