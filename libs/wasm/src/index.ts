export type { FunctionSource, ValueType } from './function-body.js';
export { type Instance, instantiate, type Memory, PAGE_BYTES } from './instance.js';
export { assemble, type ModuleSource } from './module.js';
