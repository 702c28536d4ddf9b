export * from './api.js';
export { blake3, blake3Hex, createBlake3 } from './portable/blake3.js';
export { portableCrypto } from './portable/index.js';
