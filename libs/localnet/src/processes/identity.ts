import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

/** A pid alone is reused by the system. With its start time it names one process for good. */
export interface ProcessIdentity {
  readonly pid: number;
  readonly started: string;
}

export interface ProcessFacts extends ProcessIdentity {
  readonly parent: number;
  readonly command: string;
}

let bootId: string | undefined;

function inspectWithProc(pid: number): ProcessFacts | undefined {
  let stat: string;
  try {
    stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  } catch {
    return undefined;
  }
  // The command may hold spaces and brackets, so fields are counted from the last bracket.
  const commandEnd = stat.lastIndexOf(')');
  const fields = stat.slice(commandEnd + 2).split(' ');
  // A zombie with other threads left is still closing its files, and so still holds its ports.
  if (fields[0] === 'X' || (fields[0] === 'Z' && Number(fields[17]) <= 1)) return undefined;
  bootId ??= readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
  return {
    pid,
    started: `${bootId}:${fields[19] ?? ''}`,
    parent: Number(fields[1]),
    command: stat.slice(stat.indexOf('(') + 1, commandEnd),
  };
}

function listWithPs(selection: readonly string[]): ProcessFacts[] {
  const { stdout } = spawnSync('ps', [...selection, '-o', 'pid=,ppid=,state=,lstart=,comm='], {
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C', TZ: 'UTC' },
  });
  return stdout.split('\n').flatMap((line) => {
    const [pid, parent, state, ...rest] = line.trim().split(/\s+/);
    if (state === undefined || state.startsWith('Z')) return [];
    const started = rest.slice(0, 5).join(' ');
    return { pid: Number(pid), parent: Number(parent), started, command: rest.slice(5).join(' ') };
  });
}

/** The live process with this pid. One that has ended but is not yet reaped counts as gone. */
export function inspectProcess(pid: number): ProcessFacts | undefined {
  if (!Number.isInteger(pid) || pid <= 0) return undefined;
  return process.platform === 'linux' ? inspectWithProc(pid) : listWithPs(['-p', String(pid)])[0];
}

export function isAlive({ pid, started }: ProcessIdentity): boolean {
  return inspectProcess(pid)?.started === started;
}

export function childrenOf(parent: ProcessIdentity): ProcessIdentity[] {
  const all =
    process.platform === 'linux'
      ? readdirSync('/proc').flatMap((name) => inspectProcess(Number(name)) ?? [])
      : listWithPs(['-A']);
  return isAlive(parent) ? all.filter((facts) => facts.parent === parent.pid) : [];
}
