import { readFile } from 'node:fs/promises';
import type { Machine } from './layout.js';
import { seccompFilter } from './seccomp.js';
import type { BubblewrapSettings } from './settings.js';
import { systemView } from './system-view.js';

const INIT = new URL('../../dist/bubblewrap/init.js', import.meta.url);

function hardLimit(limits: string, name: string): number {
  const [, hard] = new RegExp(`^Max ${name} +\\S+ +(\\d+)`, 'm').exec(limits) ?? [];
  return hard === undefined ? Infinity : Number(hard);
}

export async function inspectMachine(
  { folders, max_tasks }: BubblewrapSettings,
  privatePaths: readonly string[],
): Promise<Machine> {
  if (process.platform !== 'linux') throw new Error('bubblewrap needs Linux');
  const limits = await readFile('/proc/self/limits', 'utf8');
  return {
    view: await systemView(folders, privatePaths),
    init: await readFile(INIT),
    seccomp: seccompFilter(process.arch),
    maxTasks: max_tasks,
    ceilings: { openFiles: hardLimit(limits, 'open files'), tasks: hardLimit(limits, 'processes') },
  };
}
