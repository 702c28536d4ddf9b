// For the tests of other packages, as `@iroha-ts/ledger/fixtures`.
export * from './chain.fixture.js';
export * from './histories/moves.fixture.js';
export * from './histories/start.fixture.js';
export * from './town.fixture.js';
export * from './planes/planes.fixture.js';
export * from './programs/runaways.fixture.js';
export { commitment as daCommitment, ticketOf as daTicketOf } from './da/da.fixture.js';
export { contentOf } from './sorafs/storage.fixture.js';
export * from './soracloud/soracloud.fixture.js';
