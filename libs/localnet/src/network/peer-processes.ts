import { join } from 'node:path';
import { LOOPBACK } from '../ports.js';
import type { Launch } from '../processes/process-table.js';
import {
  type NetworkShape,
  peerCount,
  peerPorts,
  PLANE_NAMES,
  type PlaneName,
  type PlanePorts,
  planePorts,
} from './shape.js';

/** In the order that they drain. */
export const SERVICES = [
  'torii',
  ...PLANE_NAMES.toReversed(),
  'sumeragi',
  'executor',
  'kura',
] as const;
export type ServiceName = (typeof SERVICES)[number];
export type ProgramName = ServiceName | 'irohad';

/** The script and flags that start a program. The caller knows them: a library imports no app. */
export type ProgramLocator = (program: ProgramName) => readonly string[];

/** One process of a peer: `peer2`, or `peer2/executor`. Further Torii replicas are `peer2/torii2`... */
export interface PeerProcess {
  readonly name: string;
  readonly peer: string;
  readonly program: ProgramName;
  /** Those on 127.0.0.1. */
  readonly ports: readonly number[];
  /** Where each of its services answers `/livez` and `/readyz`. */
  readonly healthUrls: readonly string[];
  readonly env: Readonly<Record<string, string>>;
}

export function peerName(index: number): string {
  return `peer${index}`;
}

export function loopbackUrl(port: number): string {
  return `http://${LOOPBACK}:${port}`;
}

export function isPlane(service: string): service is PlaneName {
  return PLANE_NAMES.some((plane) => plane === service);
}

export function servicesOf({ planes }: NetworkShape): ServiceName[] {
  return SERVICES.filter((service) => !isPlane(service) || planes.includes(service));
}

export function adminUrl({ host, admin }: PlanePorts): string {
  return `http://${host}:${admin}`;
}

type Listeners = Pick<PeerProcess, 'ports' | 'healthUrls'>;

function listenersOf(service: ServiceName, shape: NetworkShape, peer: number): Listeners {
  if (isPlane(service)) {
    const { [service]: own, dns, doh } = planePorts(shape, peer);
    const ports = [own.admin, own.grpc, own.peers, ...(service === 'soradns' ? [dns, doh] : [])];
    return { ports: own.host === LOOPBACK ? ports : [], healthUrls: [adminUrl(own)] };
  }
  const ports = peerPorts(shape, peer);
  if (service === 'torii') return { ports: [ports.torii], healthUrls: [loopbackUrl(ports.torii)] };
  const { admin, grpc } = ports[service];
  return {
    ports: [admin, grpc, ...(service === 'sumeragi' ? [ports.network] : [])],
    healthUrls: [loopbackUrl(admin)],
  };
}

function processesOfPeer(shape: NetworkShape, index: number, split: boolean): PeerProcess[] {
  const peer = peerName(index);
  const ports = peerPorts(shape, index);
  const services = servicesOf(shape).map((program): PeerProcess => ({
    name: `${peer}/${program}`,
    peer,
    program,
    ...listenersOf(program, shape, index),
    env: {},
  }));
  const whole: PeerProcess = {
    name: peer,
    peer,
    program: 'irohad',
    ports: services.flatMap((service) => service.ports),
    healthUrls: services.flatMap((service) => service.healthUrls),
    env: {},
  };
  const replicas = ports.extraToriis.map((port, replica): PeerProcess => ({
    name: `${peer}/torii${replica + 2}`,
    peer,
    program: 'torii',
    ports: [port],
    healthUrls: [loopbackUrl(port)],
    env: { IROHA_TORII__ADDRESS: `${LOOPBACK}:${port}` },
  }));
  return [...(split ? services : [whole]), ...replicas];
}

export function peerProcesses(shape: NetworkShape, split: boolean): PeerProcess[] {
  const peers = Array.from({ length: peerCount(shape) }, (_, index) => index);
  return peers.flatMap((index) => processesOfPeer(shape, index, split));
}

export function logOf(dir: string, { name, peer }: PeerProcess): string {
  return join(dir, peer, `${name.split('/')[1] ?? 'irohad'}.log`);
}

/** A block's objects die young, and with a larger nursery fewer of them are copied. */
const NODE_FLAGS = ['--max-semi-space-size=64'];

export function launchOf(dir: string, member: PeerProcess, locate: ProgramLocator): Launch {
  // A setting in the caller's environment would override the file of every peer alike.
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('IROHA_'));
  return {
    command: process.execPath,
    args: [
      ...NODE_FLAGS,
      ...locate(member.program),
      '--config',
      join(dir, member.peer, 'peer.toml'),
    ],
    cwd: join(dir, member.peer),
    env: { ...Object.fromEntries(inherited), ...member.env },
    log: logOf(dir, member),
  };
}
