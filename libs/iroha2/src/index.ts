export { decodeSubscription, matchesEvent, MAX_SUBSCRIPTION_ELEMENTS } from './events/matching.js';
export { type MigratedGenesis, migrateGenesis } from './inbound/genesis.js';
export { type NamedDefinition, NO_DOMAIN } from './inbound/ids.js';
export * from './inbound/look-ups.js';
export {
  decodeIroha2Instructions,
  decodeIroha2Transaction,
  envelopeFromScaleBody,
  envelopeOfSigned,
  signedOfEnvelope,
} from './inbound/transaction.js';
export * from './outbound/block-events.js';
export * from './outbound/blocks.js';
export * from './outbound/directory.js';
export { projectEvent } from './outbound/events.js';
export { executorDataModel, projectParameters } from './outbound/parameters.js';
export * from './outbound/projections.js';
export { projectRejection } from './outbound/rejections.js';
export { comparePositions, type Position } from './queries/order.js';
export * from './queries/plan.js';
export { coveringLookUps, type Equality } from './queries/predicate.js';
export * from './queries/query-bytes.js';
export * from './queries/query-failure.js';
export * as v2 from './wire/index.js';
