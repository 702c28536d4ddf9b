export * from './api.js';
export * from './builders.js';
export * from './events.js';
export * from './instructions.js';
export * from './records.js';
export * from './settings.js';
