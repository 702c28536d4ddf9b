// A classic BPF program that refuses the system calls which namespaces do not confine.
import { constants } from 'node:os';

const { ENOSYS, EOPNOTSUPP, EAFNOSUPPORT } = constants.errno;

const ARCHITECTURES = {
  x64: { audit: 0xc000003e, column: 0 },
  arm64: { audit: 0xc00000b7, column: 1 },
} as const;

/** A call's number on x64 and on arm64. */
type Call = readonly [number, number];

const ABSENT: Readonly<Record<string, Call>> = {
  // With these a bundle could take over the process that ends the sandbox with its host.
  ptrace: [101, 117],
  process_vm_readv: [310, 270],
  process_vm_writev: [311, 271],
  pidfd_getfd: [438, 438],
  // The session's keyring and the kernel's log are the host's.
  add_key: [248, 217],
  request_key: [249, 218],
  keyctl: [250, 219],
  syslog: [103, 116],
  // Memory that no process shows.
  memfd_create: [319, 279],
  shmget: [29, 194],
  msgget: [68, 186],
  // Large parts of the kernel that a server can do without. io_uring would also pass this filter by.
  bpf: [321, 280],
  perf_event_open: [298, 241],
  userfaultfd: [323, 282],
  io_uring_setup: [425, 425],
};
/** It could fill the disk between two looks. The C library writes zeros instead. */
const FALLOCATE: Call = [285, 47];
const SOCKET: Call = [41, 198];
/** Unix, IPv4, IPv6 and netlink. Some others, such as vsock, lead out of a network namespace. */
const SOCKET_FAMILIES = [1, 2, 10, 16];
/** From here on are the calls of x32, which are the same under other numbers. */
const FIRST_X32_CALL = 0x40000000;

/** Offsets in `struct seccomp_data`. */
const [NUMBER, ARCHITECTURE, FIRST_ARGUMENT] = [0, 4, 16];

/** The operation, how many steps to skip if its test holds and if not, and its operand. */
type Step = readonly [number, number, number, number];

const load = (offset: number): Step => [0x20, 0, 0, offset];
const ifEqual = (value: number): Step => [0x15, 0, 1, value];
const unlessEqual = (value: number): Step => [0x15, 1, 0, value];
const ifAtLeast = (value: number): Step => [0x35, 0, 1, value];
const refuse = (errno: number): Step => [0x06, 0, 0, 0x00050000 + errno];
const ALLOW: Step = [0x06, 0, 0, 0x7fff0000];

export function seccompFilter(architecture: string): Buffer {
  if (architecture !== 'x64' && architecture !== 'arm64') {
    throw new Error(`hosting needs an x64 or arm64 processor, not ${architecture}`);
  }
  const { audit, column } = ARCHITECTURES[architecture];
  const steps = [
    ...[load(ARCHITECTURE), unlessEqual(audit), refuse(ENOSYS)],
    ...[load(NUMBER), ifAtLeast(FIRST_X32_CALL), refuse(ENOSYS)],
    ...Object.values(ABSENT).flatMap((call) => [ifEqual(call[column]), refuse(ENOSYS)]),
    ...[ifEqual(FALLOCATE[column]), refuse(EOPNOTSUPP)],
    ...[unlessEqual(SOCKET[column]), ALLOW, load(FIRST_ARGUMENT)],
    ...SOCKET_FAMILIES.flatMap((family) => [ifEqual(family), ALLOW]),
    refuse(EAFNOSUPPORT),
  ];
  const program = Buffer.alloc(8 * steps.length);
  for (const [at, [operation, ifTrue, ifFalse, operand]] of steps.entries()) {
    program.writeUInt16LE(operation, 8 * at);
    program.set([ifTrue, ifFalse], 8 * at + 2);
    program.writeUInt32LE(operand, 8 * at + 4);
  }
  return program;
}
