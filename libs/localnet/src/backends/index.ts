export { type PortReservation, reservePorts } from '../port-reservation.js';
export { ProcessTable } from '../processes/process-table.js';
export type { Backend, Tenant } from './backend.js';
export { findNatsServer } from './nats-binary.js';
export { type NatsAccess, natsAccess, NatsServer } from './nats-server.js';
export { PostgresServer, postgresUrl } from './postgres-server.js';
export { postgresAccount } from './postgres-account.js';
export { initialiseCluster } from './postgres-cluster.js';
export { findPostgres } from './postgres-binaries.js';
