// What the routes of queries and of updates share.
import {
  CodecError,
  decodeText,
  type JsonContext,
  parseJson,
  stringifyJson,
  type Type,
} from '@iroha-ts/codec';
import type { AccountId, ChainContext, ContractAddress, ServiceHandler } from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import { JSON_UTF8 } from '../http/media-types.js';
import type { SiteCall } from '../soradns/sites.js';

/** A request whose route is a deterministic handler. */
export interface HandlerCall extends Pick<SiteCall, 'request' | 'reply'> {
  readonly service: string;
  readonly contract: ContractAddress;
  readonly handler: ServiceHandler;
  /** The segments after the handler's own path, with no slash in front. */
  readonly rest: string;
  readonly context: ChainContext;
  /** Who signed the request, on a private chain. */
  readonly reader: AccountId | undefined;
  /** False for someone who has not signed, on a name that a private chain has made public. */
  readonly seesLedger: boolean;
}

export function jsonContextOf({ context }: HandlerCall): JsonContext {
  return { chainDiscriminant: context.constants.chain_discriminant };
}

export function answer<T>(call: HandlerCall, status: number, type: Type<T>, value: T): void {
  const text = stringifyJson(type, value, jsonContextOf(call));
  void call.reply.status(status).type(JSON_UTF8).send(text);
}

export function parseBody<T>(call: HandlerCall, type: Type<T>, body: Uint8Array): T {
  return asInvalidBody(() => parseJson(type, decodeText(body), jsonContextOf(call)));
}

export function asInvalidBody<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    throw new HttpError(400, 'invalid_body', error.message, { path: error.path });
  }
}

export function noSuchPath({ handler, rest }: HandlerCall): HttpError {
  const message = `the handler ${handler.handler_name} has nothing under its own path`;
  return new HttpError(404, 'route_not_found', message, { rest: rest.slice(0, 80) });
}
