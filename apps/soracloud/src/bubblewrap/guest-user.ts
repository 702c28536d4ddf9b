// Who a sandbox runs as on the host: the service's own user or, if that is root, one set aside.
import { chmod, chown, mkdir, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { SandboxCommand } from './layout.js';

/** The only variable that the service's tools get. */
export const TOOL_ENV = { PATH: `${process.env.PATH ?? ''}:/usr/bin:/bin` };

type Build = (reach: (path: string) => string) => SandboxCommand;

export interface GuestUser {
  /** Lets the bundle write a folder whose parent it cannot. */
  give(dir: string): Promise<void>;
  /** The command, as this user. `stage` is a path that is free until the sandbox has ended. */
  run(build: Build, stage: string): Promise<SandboxCommand>;
  /** What to put before a tool, so that it gets into folders which the bundle has locked. */
  readonly overseer: readonly string[];
}

const ownUser: GuestUser = {
  give: (dir) => chmod(dir, 0o700),
  run: (build) => Promise.resolve(build((path) => path)),
  overseer: [
    ...['bwrap', '--unshare-user', '--uid', '0', '--cap-add', 'CAP_DAC_OVERRIDE'],
    ...['--dev-bind', '/', '/', '--die-with-parent', '--'],
  ],
};

/** Its arguments are the stage, pairs of a source and a mount point, `--`, and the command. */
const STAGE_SCRIPT = `set -e
stage=$1; shift
while [ "$1" != -- ]; do mount -n --bind "$1" "$2"; shift 2; done; shift
mount -n --rbind "$stage" /tmp
exec "$@"`;

/**
 * That user cannot enter the peer's folder, nor perhaps Node's. So root first mounts what the
 * sandbox needs under /tmp, in a mount namespace of its own, and only then gives up its rights.
 */
function otherUser(id: number): GuestUser {
  return {
    async give(dir) {
      await chown(dir, id, id);
      await chmod(dir, 0o700);
    },
    async run(build, stage) {
      const sources: string[] = [];
      const { argv, inputs } = build((path) => {
        if (!sources.includes(path)) sources.push(path);
        return `/tmp/${sources.indexOf(path)}`;
      });
      await mkdir(stage);
      await chmod(stage, 0o755);
      const pairs = sources.map((source, at) => [source, join(stage, String(at))] as const);
      for (const [source, point] of pairs) {
        await ((await stat(source)).isDirectory() ? mkdir(point) : writeFile(point, ''));
      }
      const staging = ['unshare', '--mount', 'sh', '-c', STAGE_SCRIPT, 'sh', stage];
      const dropping = ['setpriv', `--reuid=${id}`, `--regid=${id}`, '--clear-groups', '--'];
      return { argv: [...staging, ...pairs.flat(), '--', ...dropping, ...argv], inputs };
    },
    overseer: [],
  };
}

export function guestUser(idUnderRoot: number): GuestUser {
  return process.geteuid?.() === 0 ? otherUser(idUnderRoot) : ownUser;
}
