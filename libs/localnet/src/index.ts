export * from './errors.js';
export { type PortReservation, reservePorts } from './port-reservation.js';
export { watchForInterruption } from './processes/interruption.js';
export {
  bringDown,
  killTarget,
  type StartResult,
  startTarget,
  stopTarget,
  wipeTarget,
} from './network/control.js';
export { createNetworkFolder, type NetworkOptions } from './network/create-network.js';
export * from './network/description.js';
export * from './network/foreground.js';
export { awaitHosts } from './network/hosts.js';
export type { PeerSettings, PlannedPeer, Settings } from './network/peer-config.js';
export type { ProgramLocator, ProgramName } from './network/peer-processes.js';
export {
  DEFAULT_SHAPE,
  type NetworkShape,
  PLANE_NAMES,
  type PlaneName,
  PORT_SPAN,
} from './network/shape.js';
export * from './network/status.js';
export * from './network/up.js';
