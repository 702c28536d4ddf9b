import type { ReplicaSpec } from '../driver.js';

/** Among the replica's files. */
export const LAUNCH_FILE = '.launch';

const quoted = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

/**
 * What a replica's container runs. Of the variables that the image and the kubelet set, only PATH is
 * passed on. A pod has no field for the limit on open files.
 */
export function launchScript({ env, command, limits }: ReplicaSpec): string {
  const variables = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  const limited = ['/usr/bin/prlimit', `--nofile=${limits.openFiles}`, '--', ...command];
  return `exec /usr/bin/env -i "PATH=$PATH" ${[...variables, ...limited].map(quoted).join(' ')}\n`;
}
