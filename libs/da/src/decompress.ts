import { gunzipSync, inflateRawSync, inflateSync } from 'node:zlib';
import type { DaCompression } from '@iroha-ts/model';
import { DaError } from './errors.js';

/** Gives exactly `totalSize` bytes, and never makes more, whatever the input declares. */
export async function decompress(
  compression: DaCompression,
  input: Uint8Array,
  totalSize: number,
): Promise<Uint8Array> {
  const output = await expand(compression, input, totalSize);
  if (output.length === totalSize) return output;
  const message = `the payload has ${output.length} bytes, but total_size is ${totalSize}`;
  throw new DaError('invalid_payload', message);
}

async function expand(kind: DaCompression, input: Uint8Array, most: number): Promise<Uint8Array> {
  if (kind === 'identity') return input;
  if (kind === 'zstd') return unzstd(input, most);
  // Programs disagree on whether "deflate" has zlib's wrapper, so both forms are read.
  const inflate =
    kind === 'gzip' ? gunzipSync : hasZlibHeader(input) ? inflateSync : inflateRawSync;
  try {
    return inflate(input, { maxOutputLength: most });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw bomb(kind, most);
    throw new DaError('invalid_payload', `the payload is not valid ${kind}: ${message}`);
  }
}

function hasZlibHeader([method = 0, flags = 0]: Uint8Array): boolean {
  return (method & 0x8f) === 8 && (method * 256 + flags) % 31 === 0;
}

/** In one pass the output is the only window, so a frame cannot ask for a larger one. */
async function unzstd(input: Uint8Array, most: number): Promise<Uint8Array> {
  if (declaredSize(input) > most) throw bomb('zstd', most);
  const { default: zstd } = await import('@foxglove/wasm-zstd');
  await zstd.isLoaded;
  try {
    return zstd.decompress(input, most);
  } catch {
    const message = `the payload is not valid zstd, or expands past its total_size of ${most} bytes`;
    throw new DaError('invalid_payload', message);
  }
}

/** The content size in the first frame's header (RFC 8878, 3.1.1.1), or 0 if it gives none. */
function declaredSize(input: Uint8Array): number {
  const header = Buffer.alloc(18);
  header.set(input.subarray(0, header.length));
  if (header.readUInt32LE(0) !== 0xfd2fb528) return 0;
  const flags = header.readUInt8(4);
  const singleSegment = (flags >> 5) & 1;
  const at = 6 - singleSegment + ((1 << (flags & 3)) >> 1);
  const bytes = flags >> 6 ? 1 << (flags >> 6) : singleSegment;
  if (bytes === 8) return Number(header.readBigUInt64LE(at));
  return bytes === 0 ? 0 : header.readUIntLE(at, bytes) + (bytes === 2 ? 256 : 0);
}

function bomb(kind: DaCompression, most: number): DaError {
  const message = `the ${kind} payload expands past its total_size of ${most} bytes`;
  return new DaError('decompression_bomb', message);
}
