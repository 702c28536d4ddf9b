export { compile, type CompileOptions, MAX_SOURCE_BYTES } from './compile.js';
export { CompileError, type CompileErrorCode } from './compile-error.js';
