import { type Infer, named, option, safeU64, string, struct, vec } from '@iroha-ts/codec';
import { HashType } from '../ids/crypto-types.js';

export const ExecutorProgram = named(
  'ExecutorProgram',
  struct({
    code_hash: HashType,
    installed_at_height: safeU64,
    /** The names of the permission tokens that its migration declared, in order. */
    permissions: vec(string),
    entrypoints: vec(string),
  }),
);
export type ExecutorProgram = Infer<typeof ExecutorProgram>;

export const ExecutorDataModel = named(
  'ExecutorDataModel',
  struct({
    /** Null while only the built-in rules decide. */
    program: option(ExecutorProgram),
    /** The name of every token that can be granted, built in or declared. */
    permissions: vec(string),
  }),
);
export type ExecutorDataModel = Infer<typeof ExecutorDataModel>;
