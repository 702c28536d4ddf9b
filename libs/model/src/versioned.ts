import { defineFrame, encodeNorito, type Frame, string, struct, type Type } from '@iroha-ts/codec';

/** A changed layout takes a new version, and so a new schema hash and new hashes. */
function typeNameOf(name: string): string {
  return `iroha_ts::v1::${name}`;
}

/** The frame of one of this project's own layouts. */
export function ownFrame<T>(name: string, type: Type<T>): Frame<T> {
  return defineFrame(typeNameOf(name), type, 'compact');
}

/**
 * Gives the bytes to hash or sign for a value. They start with the name of their purpose, so bytes
 * signed for one purpose never pass for another.
 */
export function preimage<T>(purpose: string, type: Type<T>): (value: T) => Uint8Array {
  const Tagged = struct({ tag: string, value: type });
  const tag = typeNameOf(purpose);
  return (value) => encodeNorito(Tagged, { tag, value }, 'compact');
}
