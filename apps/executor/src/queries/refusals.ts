import { status } from '@grpc/grpc-js';
import { CodedError, quote } from '@iroha-ts/codec';
import { StateError } from '@iroha-ts/ledger';
import { RpcError } from '@iroha-ts/platform';

type BadQueryCode =
  'bad_id' | 'bad_filter' | 'bad_sort' | 'bad_cursor' | 'bad_page' | 'query_too_costly';

export function badQuery(code: BadQueryCode, message: string): RpcError {
  return new RpcError(status.INVALID_ARGUMENT, code, message);
}

/** `noun` is in lower case, and `id` is as the reader gave it. */
export function notFound(noun: string, id: string): RpcError {
  const code = `${noun.replaceAll(' ', '_')}_not_found`;
  return new RpcError(status.NOT_FOUND, code, `${noun} ${quote(id)} does not exist`);
}

export function isNotFound(error: unknown): boolean {
  return error instanceof RpcError && error.status === status.NOT_FOUND;
}

/** Runs `read` on the reader's text, and refuses under `code` what does not parse. */
export async function parsing<T>(
  code: BadQueryCode,
  subject: string,
  read: () => T | Promise<T>,
): Promise<T> {
  try {
    return await read();
  } catch (error) {
    // Each format has an error of its own, so this names the two that are not the reader's fault.
    const isOurs = error instanceof RpcError || error instanceof StateError;
    if (isOurs || !(error instanceof CodedError)) throw error;
    throw badQuery(code, `${subject}: ${error.message}`);
  }
}
