import { LocalnetError } from '../errors.js';
import { LOOPBACK } from '../ports.js';

export const PLANE_NAMES = ['sorafs', 'da', 'soradns', 'soracloud'] as const;
export type PlaneName = (typeof PLANE_NAMES)[number];

/** What is fixed when a local network is created. */
export interface NetworkShape {
  readonly validators: number;
  readonly observers: number;
  readonly toriiReplicas: number;
  readonly basePort: number;
  /** Those that every peer runs. By default all, unless the peers are too many for their ports. */
  readonly planes: readonly PlaneName[];
}

export const DEFAULT_SHAPE: NetworkShape = {
  validators: 4,
  observers: 0,
  toriiReplicas: 1,
  basePort: 8180,
  planes: PLANE_NAMES,
};

/** A network uses only the ports from its base to the base plus this, less one. */
export const PORT_SPAN = 200;

const MAX_PEERS = 20;
const FIRST_REPLICA_OFFSET = 160;
const MAX_EXTRA_REPLICAS = 38;
const ROWS = 8;
/** Without Soracloud's, which it can do without. */
const PLANE_PORTS_PER_PEER = 11;
const SORACLOUD_PORTS_PER_PEER = 3;
const SECOND_LOOPBACK = '127.0.0.2';

type Count = Exclude<keyof NetworkShape, 'planes'>;

const FLAGS: Readonly<Record<Count, string>> = {
  validators: '--validators',
  observers: '--observers',
  toriiReplicas: '--torii-replicas',
  basePort: '--base-port',
};
const KEYS = Object.keys(FLAGS) as Count[];

function requireRange(shape: NetworkShape, key: Count, min: number, max: number): void {
  const value = shape[key];
  if (Number.isInteger(value) && value >= min && value <= max) return;
  const message = `${FLAGS[key]} must be from ${min} to ${max} here, not ${value}`;
  throw new LocalnetError('bad_option', message);
}

/** Fills in the defaults, and refuses a shape that does not fit in the port span. */
export function completeShape(wanted: Partial<NetworkShape>): NetworkShape {
  const shape = { ...DEFAULT_SHAPE };
  for (const key of KEYS) shape[key] = wanted[key] ?? shape[key];
  requireRange(shape, 'validators', 1, MAX_PEERS);
  requireRange(shape, 'observers', 0, MAX_PEERS - shape.validators);
  requireRange(shape, 'toriiReplicas', 1, 1 + Math.floor(MAX_EXTRA_REPLICAS / peerCount(shape)));
  requireRange(shape, 'basePort', 1, 65_536 - PORT_SPAN);
  return { ...shape, planes: planesFor(shape, wanted.planes) };
}

function planesFor(shape: NetworkShape, wanted: readonly PlaneName[] | undefined): PlaneName[] {
  const fits = sparePorts(shape).length >= PLANE_PORTS_PER_PEER * peerCount(shape);
  const planes = PLANE_NAMES.filter((plane) => wanted?.includes(plane) ?? fits);
  if (fits || planes.length === 0) return planes;
  const message = `${PORT_SPAN} ports are too few for the planes of ${peerCount(shape)} peers`;
  throw new LocalnetError('bad_option', message);
}

export function requireSameShape(
  saved: NetworkShape,
  wanted: Partial<NetworkShape>,
  dir: string,
): void {
  if (
    wanted.planes &&
    completeShape({ ...saved, planes: wanted.planes }).planes.join() !== saved.planes.join()
  ) {
    const message = `${dir} holds a network made with other planes; leave out --no-planes to resume it, or choose another --dir`;
    throw new LocalnetError('conflict', message);
  }
  const key = KEYS.find((each) => wanted[each] !== undefined && wanted[each] !== saved[each]);
  if (key === undefined) return;
  throw new LocalnetError(
    'conflict',
    `${dir} holds a network made with ${FLAGS[key]} ${saved[key]}; ` +
      `leave out ${FLAGS[key]} to resume it, or choose another --dir`,
  );
}

export function peerCount(shape: NetworkShape): number {
  return shape.validators + shape.observers;
}

export interface ServicePorts {
  readonly grpc: number;
  readonly admin: number;
}

export interface PeerPorts {
  readonly torii: number;
  readonly extraToriis: readonly number[];
  /** Where other peers dial. */
  readonly network: number;
  readonly sumeragi: ServicePorts;
  readonly executor: ServicePorts;
  readonly kura: ServicePorts;
}

/** Each kind of port has a row of twenty, with a place in it for each peer. */
export function peerPorts(shape: NetworkShape, peer: number): PeerPorts {
  const row = (index: number): number => shape.basePort + index * MAX_PEERS + peer;
  const extras = shape.toriiReplicas - 1;
  const firstExtra = shape.basePort + FIRST_REPLICA_OFFSET + peer * extras;
  return {
    torii: row(0),
    extraToriis: Array.from({ length: extras }, (_, replica) => firstExtra + replica),
    network: row(1),
    sumeragi: { grpc: row(2), admin: row(3) },
    executor: { grpc: row(4), admin: row(5) },
    kura: { grpc: row(6), admin: row(7) },
  };
}

export interface PlanePorts extends ServicePorts {
  readonly host: string;
  /** Where the same plane of other peers dials. */
  readonly peers: number;
}

/** `dns` is for both UDP and TCP. */
export type PortsOfPlanes = Readonly<Record<PlaneName, PlanePorts>> & {
  readonly dns: number;
  readonly doh: number;
};

/**
 * The planes take the ports that the rows and the replicas leave, kind by kind. Where none are left
 * for Soracloud, it takes the numbers of SoraFS on a second loopback address.
 */
export function planePorts(shape: NetworkShape, peer: number): PortsOfPlanes {
  const spare = sparePorts(shape);
  const port = (kind: number): number => spare[kind * peerCount(shape) + peer] ?? NaN;
  const from = (kind: number): PlanePorts => ({
    host: LOOPBACK,
    grpc: port(kind),
    admin: port(kind + 1),
    peers: port(kind + 2),
  });
  const hasOwn =
    spare.length >= (PLANE_PORTS_PER_PEER + SORACLOUD_PORTS_PER_PEER) * peerCount(shape);
  const sorafs = from(1);
  const soracloud = hasOwn ? from(PLANE_PORTS_PER_PEER) : { ...sorafs, host: SECOND_LOOPBACK };
  return { dns: port(0), sorafs, da: from(4), soradns: from(7), doh: port(10), soracloud };
}

function sparePorts(shape: NetworkShape): number[] {
  const peers = peerCount(shape);
  const afterReplicas = FIRST_REPLICA_OFFSET + peers * (shape.toriiReplicas - 1);
  const offsets = Array.from({ length: FIRST_REPLICA_OFFSET + MAX_EXTRA_REPLICAS }, (_, at) => at);
  return offsets
    .filter((at) => (at < ROWS * MAX_PEERS ? at % MAX_PEERS >= peers : at >= afterReplicas))
    .map((at) => shape.basePort + at)
    .reverse();
}

export function backendPorts({ basePort }: NetworkShape): { postgres: number; nats: number } {
  return { postgres: basePort + PORT_SPAN - 2, nats: basePort + PORT_SPAN - 1 };
}
