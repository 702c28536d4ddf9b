// The command that builds a sandbox.
//
// Its root is the root volume, which the bundle writes, and bubblewrap follows links when it makes a
// mount point. So every mount point in that volume is at its top, and they are the same for all
// replicas: a running bundle cannot replace what is mounted on. All else is mounted within those.
import { BUNDLE_DIR, FILE_FOLDERS, FILES_DIR, LEASE_DIR, type ReplicaSpec } from '../driver.js';
import type { Launch } from './init.js';
import type { SystemView } from './system-view.js';

/** The descriptors that bubblewrap inherits. The inputs follow them. */
export const FD = { listener: 3, control: 4, info: 5, firstInput: 6 } as const;

/** The bundle's user and group, as it sees them. */
const GUEST_ID = '1000';
const OWN_DIR = '/run/sandbox';
const PRLIMIT = '/usr/bin/prlimit';
const MIB = 2 ** 20;
const SHARED_MEMORY_BYTES = 16 * MIB;
/** What the sandbox's own two processes need. */
const OWN_TASKS = 12;
const OWN_OPEN_FILES = 8300;

const ETC_FILES = {
  '/etc/hosts': '127.0.0.1 localhost replica\n',
  '/etc/passwd': `app:x:${GUEST_ID}:${GUEST_ID}::/tmp:/bin/sh\n`,
  '/etc/group': `app:x:${GUEST_ID}:\n`,
};

/** What is the same for every sandbox of a host. */
export interface Machine {
  readonly view: SystemView;
  readonly init: Uint8Array;
  readonly seccomp: Uint8Array;
  /** Of one replica. */
  readonly maxTasks: number;
  /** The service's own hard limits, which no sandbox can pass. */
  readonly ceilings: { readonly openFiles: number; readonly tasks: number };
}

/** Paths on the host. */
export interface Places {
  readonly root: string;
  readonly scratch: string;
  readonly volumes: readonly { readonly name: string; readonly dir: string }[];
}

export interface SandboxPlan {
  readonly machine: Machine;
  readonly spec: ReplicaSpec;
  readonly places: Places;
  /** With a volume over its limit, no file may grow. */
  readonly isFull: boolean;
  /** Where bubblewrap finds a path of the host. */
  readonly reach: (path: string) => string;
}

export interface SandboxCommand {
  readonly argv: readonly string[];
  /** To be written to the descriptors from `FD.firstInput` on, so that no command line has them. */
  readonly inputs: readonly Uint8Array[];
}

/** The folders at the top that are empty but for what is mounted or put in them. */
function framesOf({ shown }: SystemView): string[] {
  const tops = shown.map((path) => path.split('/', 2).join('/'));
  return [...new Set(['/etc', '/run', LEASE_DIR, ...tops])].filter((top) => !shown.includes(top));
}

export function mountPointsOf(view: SystemView): string[] {
  const whole = view.shown.filter((path) => path.lastIndexOf('/') === 0);
  return [...framesOf(view), ...whole, BUNDLE_DIR, '/dev', '/proc', '/tmp'];
}

function launchOf({ spec, machine }: SandboxPlan): Launch {
  const openFiles = Math.min(spec.limits.openFiles, machine.ceilings.openFiles);
  return {
    command: [PRLIMIT, `--nofile=${openFiles}`, '--', ...spec.command],
    env: { PATH: `${OWN_DIR}/bin:/usr/bin:/bin`, ...spec.env },
    port: spec.port,
    links: spec.volumes
      .filter(({ isRoot }) => !isRoot)
      .map(({ name, mountPath }) => ({ path: mountPath, target: `${LEASE_DIR}/${name}` })),
    listenerFd: FD.listener,
    controlFd: FD.control,
  };
}

/** They are set inside, where the kernel counts only this sandbox's tasks. */
function limitsOf({ spec: { limits, volumes }, machine, isFull }: SandboxPlan): string[] {
  const { ceilings } = machine;
  const tasks = Math.min(limits.tasks, machine.maxTasks);
  const largest = Math.max(limits.scratchBytes, ...volumes.map(({ maxBytes }) => maxBytes));
  // This counts stacks and untouched pages too, so it only stops a runaway between two looks.
  const dataBytes = limits.memoryBytes + tasks * 8 * MIB + 256 * MIB;
  return [
    '--core=0',
    `--nproc=${Math.min(tasks + OWN_TASKS, ceilings.tasks)}`,
    `--nofile=${Math.min(Math.max(limits.openFiles, OWN_OPEN_FILES), ceilings.openFiles)}`,
    `--fsize=${isFull ? 0 : largest}`,
    `--data=${dataBytes}`,
  ];
}

function mountsOf({ machine: { view }, spec, places, reach }: SandboxPlan): string[][] {
  return [
    ['--bind', reach(places.root), '/'],
    ...framesOf(view).map((frame) => ['--tmpfs', frame]),
    ...view.shown.map((path) => ['--ro-bind', path, path]),
    ...view.hidden.map(({ path, isFolder }) =>
      isFolder ? ['--tmpfs', path, '--remount-ro', path] : ['--ro-bind', '/dev/null', path],
    ),
    ['--proc', '/proc'],
    ['--dev', '/dev'],
    ['--size', String(SHARED_MEMORY_BYTES), '--tmpfs', '/dev/shm'],
    ['--bind', reach(places.scratch), '/tmp'],
    ['--ro-bind', reach(spec.bundle.dir), BUNDLE_DIR],
    ['--ro-bind', reach(process.execPath), `${OWN_DIR}/bin/node`],
    ...places.volumes.map(({ name, dir }) => ['--bind', reach(dir), `${LEASE_DIR}/${name}`]),
    ...FILE_FOLDERS.map((folder) => ['--dir', `${FILES_DIR}/${folder}`]),
  ];
}

export function sandboxCommand(plan: SandboxPlan): SandboxCommand {
  const { machine, spec } = plan;
  const inputs: Uint8Array[] = [];
  const input = (content: Uint8Array | string): string =>
    String(FD.firstInput + inputs.push(Buffer.from(content)) - 1);
  const files: [string, Uint8Array | string][] = [
    ...Object.entries(ETC_FILES),
    [`${OWN_DIR}/init.mjs`, machine.init],
    [`${OWN_DIR}/launch.json`, JSON.stringify(launchOf(plan))],
    ...spec.files.map(({ path, content }): [string, Uint8Array] => [
      `${FILES_DIR}/${path}`,
      content,
    ]),
  ];
  const argv = [
    // A machine that runs out of memory must kill a replica, and not the peer, which is larger.
    ['choom', '-n', '1000', '--'],
    ['bwrap', '--unshare-all', '--unshare-user', '--disable-userns', '--cap-drop', 'ALL'],
    ['--uid', GUEST_ID, '--gid', GUEST_ID, '--hostname', 'replica', '--clearenv'],
    ['--die-with-parent', '--new-session', '--info-fd', String(FD.info)],
    ['--seccomp', input(machine.seccomp)],
    ...mountsOf(plan),
    ...files.map(([path, content]) => ['--perms', '0444', '--file', input(content), path]),
    // Through a writable /proc the bundle could change the memory of the sandbox's first process.
    ...[...framesOf(machine.view), '/dev', '/proc'].map((path) => ['--remount-ro', path]),
    ['--chdir', BUNDLE_DIR, '--', PRLIMIT, ...limitsOf(plan), '--', '/usr/bin/nice', '-n', '10'],
    [`${OWN_DIR}/bin/node`, '--v8-pool-size=1', `${OWN_DIR}/init.mjs`, `${OWN_DIR}/launch.json`],
  ];
  return { argv: argv.flat(), inputs };
}
