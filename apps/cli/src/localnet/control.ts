import {
  bringDown,
  killTarget,
  networkStatus,
  startTarget,
  stopTarget,
  wipeTarget,
} from '@iroha-ts/localnet';
import type { GlobalOptions } from '../iroha/global-options.js';
import { print, table } from '../terminal/output.js';
import { locateProgram } from './locate-program.js';

interface FolderFlags extends GlobalOptions {
  readonly dir: string;
}

function done(verb: string, names: readonly string[], otherwise: string): string {
  return names.length > 0 ? `${verb} ${names.join(', ')}.` : otherwise;
}

export async function down({ dir, outputFormat }: FolderFlags): Promise<void> {
  const stopped = await bringDown(dir);
  print(outputFormat, { stopped }, [done('Stopped', stopped, 'The network was not running.')]);
}

export async function status({ dir, outputFormat }: FolderFlags): Promise<void> {
  const network = await networkStatus(dir);
  const rows = network.processes.map(({ name, state, pid, ports, problem }) => [
    name,
    state,
    String(pid ?? '-'),
    String(ports[0]),
    problem ?? '',
  ]);
  print(outputFormat, network, table([['NAME', 'STATE', 'PID', 'PORT'], ...rows]));
}

export async function stop({ dir, outputFormat }: FolderFlags, target: string): Promise<void> {
  const stopped = await stopTarget(dir, target);
  print(outputFormat, { stopped }, [done('Stopped', stopped, `${target} was not running.`)]);
}

export async function kill({ dir, outputFormat }: FolderFlags, target: string): Promise<void> {
  const killed = await killTarget(dir, target);
  print(outputFormat, { killed }, [done('Killed', killed, `${target} was not running.`)]);
}

export async function start({ dir, outputFormat }: FolderFlags, target: string): Promise<void> {
  const result = await startTarget(dir, target, locateProgram);
  const waiting = result.waiting === undefined ? [] : [`${result.waiting}.`];
  const line = done('Started', result.started, `${target} is already running.`);
  print(outputFormat, result, [line, ...waiting]);
}

export async function wipe({ dir, outputFormat }: FolderFlags, target: string): Promise<void> {
  const wiped = await wipeTarget(dir, target);
  const line = done('Dropped the data of', wiped, 'It keeps no data.');
  print(outputFormat, { wiped }, [`${target} is stopped. ${line}`]);
}
