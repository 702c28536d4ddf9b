import { assemble, type ModuleSource } from './module.js';

export const PAGE_BYTES = 65_536;

export interface Memory {
  /** Growing replaces the buffer, and empties every view of the old one. */
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

export interface Instance<Name extends string> {
  readonly memory: Memory;
  readonly functions: Readonly<Record<Name, (...args: number[]) => number>>;
}

/** Only the DOM's type library declares this global, though Node has it too. */
declare const WebAssembly: {
  readonly Module: new (bytes: Uint8Array) => object;
  readonly Instance: new (module: object) => { readonly exports: object };
};

/** Assembles, validates and compiles at once, which suits modules of a few kilobytes. */
export function instantiate<Name extends string>(source: ModuleSource<Name>): Instance<Name> {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(assemble(source)));
  const { memory, ...functions } = exports as { memory: Memory };
  return { memory, functions: functions as Instance<Name>['functions'] };
}
