export * from './peer.fixture.js';
export * from './chain.fixture.js';
