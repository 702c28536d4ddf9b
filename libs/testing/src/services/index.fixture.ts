export * from './peer.fixture.js';
export * from './chain.fixture.js';
export * from './history.fixture.js';
