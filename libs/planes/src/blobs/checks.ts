import { status } from '@grpc/grpc-js';
import { quote } from '@iroha-ts/codec';
import { RpcError } from '@iroha-ts/platform';
import type { ByteRange } from './blob-store.js';

/** Lower case only, because some file systems do not tell the cases apart. */
const SEGMENT = /^[a-z0-9_-][a-z0-9_.-]{0,199}$/;
const MAX_KEY_LENGTH = 512;

export function isKey(key: string): boolean {
  return key.length <= MAX_KEY_LENGTH && key.split('/').every((segment) => SEGMENT.test(segment));
}

export function checkKey(key: string): string {
  if (isKey(key)) return key;
  const message = `${quote(key)} is not a blob key: segments of a-z, 0-9, _, . and -, joined by /`;
  throw new RpcError(status.INVALID_ARGUMENT, 'invalid_blob_key', message);
}

export function checkPrefix(prefix: string): string {
  if (prefix === '' || (prefix.endsWith('/') && isKey(prefix.slice(0, -1)))) return prefix;
  const message = `${quote(prefix)} is not a prefix of blob keys: it must be empty or end in /`;
  throw new RpcError(status.INVALID_ARGUMENT, 'invalid_blob_key', message);
}

export function checkRange(range: ByteRange | undefined): ByteRange | undefined {
  if (!range) return undefined;
  const { start, end } = range;
  if (Number.isSafeInteger(start) && Number.isSafeInteger(end) && start >= 0 && end >= start)
    return range;
  throw new RpcError(
    status.INVALID_ARGUMENT,
    'invalid_range',
    `${start} to ${end} is not a range of bytes`,
  );
}

export function storageFull(cause: string): RpcError {
  return new RpcError(status.RESOURCE_EXHAUSTED, 'storage_full', `the storage is full: ${cause}`);
}
