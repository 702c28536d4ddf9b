import { asCodecError } from '../errors.js';
import type { Type } from '../type.js';
import { readToEnd } from './decoder.js';
import { writerOf } from './encoder.js';
import { FrameHeader } from './frame-header.js';
import { type Layout, Reader } from './reader.js';
import { type Writer, written } from './writer.js';

/** A type behind a Norito header, which names it by a schema hash and checksums its bytes. */
export interface Frame<T> {
  readonly typeName: string;
  readonly type: Type<T>;
  readonly encode: (value: T) => Uint8Array;
  /** Accepts only what `encode` writes: this type name, this layout, and no bytes around it. */
  readonly decode: (bytes: Uint8Array) => T;
  /** Checks the header and checksum, and returns a view of the unframed value. */
  readonly payload: (bytes: Uint8Array) => Uint8Array;
}

interface FrameOptions {
  /** Zero bytes between header and payload, which Iroha gives a type that holds a u128. */
  readonly padding?: number;
}

export function defineFrame<T>(
  typeName: string,
  type: Type<T>,
  layout: Layout = 'fixed',
  { padding = 0 }: FrameOptions = {},
): Frame<T> {
  const header = new FrameHeader(typeName, layout, padding);

  const write = (writer: Writer, value: T): void => {
    const payloadStart = header.open(writer);
    writerOf(type)(writer, value);
    header.close(writer, payloadStart);
  };

  const open = (bytes: Uint8Array): Reader => {
    const reader = new Reader(bytes, layout);
    header.read(reader);
    return reader;
  };

  return {
    typeName,
    type,
    encode(value) {
      try {
        return written(layout, write, value);
      } catch (error) {
        throw asCodecError(error);
      }
    },
    decode: (bytes) => readToEnd(type, open(bytes)),
    payload(bytes) {
      const reader = open(bytes);
      return reader.bytes.subarray(reader.position);
    },
  };
}
