import * as fs from 'node:fs';
import { delimiter, join } from 'node:path';
import { workspaceRoot } from '@iroha-ts/testing';
import { run } from '../run.js';

const PROGRAMS = ['prometheus', 'promtool'] as const;
export type PrometheusPrograms = Readonly<Record<(typeof PROGRAMS)[number], string>>;

const CACHE = join(workspaceRoot, 'node_modules/.cache/iroha-ts');
const UNPACKED = join(CACHE, 'prometheus');

let unpacking: Promise<string> | undefined;

/** The programs on the PATH, or else those of the system's package, unpacked but not installed. */
export async function findPrometheus(): Promise<PrometheusPrograms> {
  const folders = [...(process.env.PATH ?? '').split(delimiter), UNPACKED];
  let folder = folders.find((each) => PROGRAMS.every((name) => fs.existsSync(join(each, name))));
  folder ??= await (unpacking ??= unpack()).catch((cause: unknown) => {
    throw new Error('apt could not fetch Prometheus: put prometheus and promtool on the PATH', {
      cause,
    });
  });
  return { prometheus: join(folder, 'prometheus'), promtool: join(folder, 'promtool') };
}

async function unpack(): Promise<string> {
  fs.mkdirSync(CACHE, { recursive: true });
  const cwd = fs.mkdtempSync(join(CACHE, 'fetch-'));
  try {
    // Before Debian 13, the first package holds both.
    for (const name of PROGRAMS) {
      if (fs.existsSync(join(cwd, 'usr/bin', name))) continue;
      await download(name, cwd);
      const archive = fs.readdirSync(cwd).find((file) => file.startsWith(`${name}_`)) ?? name;
      await run('dpkg-deb', ['--extract', archive, '.'], { cwd });
    }
    fs.renameSync(join(cwd, 'usr/bin'), UNPACKED);
    return UNPACKED;
  } finally {
    fs.rmSync(cwd, { recursive: true, force: true });
  }
}

/** If the system's package lists are missing or old, apt gets lists of its own, which needs no root. */
async function download(name: string, cwd: string): Promise<void> {
  try {
    await run('apt-get', ['download', name], { cwd });
  } catch {
    fs.mkdirSync(join(cwd, 'lists/partial'), { recursive: true });
    const own = ['-o', `Dir::State::Lists=${join(cwd, 'lists')}`, '-o', `Dir::Cache=${cwd}`];
    // A source that fails may be one that Prometheus does not come from.
    await run('apt-get', [...own, 'update'], { cwd }).catch(console.error);
    await run('apt-get', [...own, 'download', name], { cwd });
  }
}
