export * from './backends.js';
export * from './free-ports.js';
export * from './vectors.js';
export * from './wait-for.js';
