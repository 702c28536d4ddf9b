export * from './backends.js';
export * from './chromium.js';
export * from './command.js';
export * from './free-ports.js';
export * from './sandboxed.js';
export * from './start-network.js';
export * from './vectors.js';
export * from './wait-for.js';
