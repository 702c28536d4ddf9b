export * from './builders.js';
export * from './contract.js';
export * from './events.js';
export * from './executor.js';
export * from './gas.js';
export * from './view.js';
