export * from './peer.fixture.js';
