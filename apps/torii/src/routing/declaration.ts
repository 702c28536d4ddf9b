import type { AnyType, JsonObject } from '@iroha-ts/codec';
import type { Access } from '../access/access.js';
import type { Parameter } from './parameter.js';

/** A body or reply that is not the JSON form of one type. The handler reads or writes it. */
export interface RawContent {
  readonly mediaTypes: readonly string[];
  readonly description: string;
  /** Of its JSON form, or of one event of a stream. A list means any of them. */
  readonly schema?: AnyType | JsonObject | (AnyType | JsonObject)[];
}

/** All that there is to say of a route. It drives the handler, the guard and OpenAPI alike. */
export interface RouteDeclaration {
  readonly method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS';
  /** Such as `/v1/accounts/{id}`. */
  readonly path: string;
  /** The last parameter of the path, if it takes all that follows, slashes included. */
  readonly rest?: string;
  /** The heading that it is listed under. */
  readonly tag: string;
  readonly summary: string;
  readonly description?: string;
  /** Who may call it on a private chain. Default: `all`, the strictest. */
  readonly access?: Access;
  /** Its handler asks for the operator's token, on any chain. */
  readonly needsOperator?: boolean;
  /** Those that the path names are in the path, and the others in the query string. */
  readonly parameters?: Readonly<Record<string, Parameter<unknown>>>;
  readonly body?: AnyType | RawContent;
  /** Default: 64 KiB. */
  readonly maxBodyBytes?: number;
  /** Absent for an empty reply. */
  readonly reply?: AnyType | RawContent;
  /** Of success. Default: 200. */
  readonly status?: number;
  /** What each status means, beyond the 400, 401, 403, 429 and 503 that most routes can give. */
  readonly errors?: Readonly<Record<number, string>>;
  /** For a route whose errors are not the JSON that all others give. */
  readonly errorReply?: RawContent;
}

export function isRawContent(content: AnyType | RawContent): content is RawContent {
  return 'mediaTypes' in content;
}

/** Whether it is a WebSocket or a stream of Server-Sent Events. */
export function isStream({ status, reply }: RouteDeclaration): boolean {
  const types = reply && isRawContent(reply) ? reply.mediaTypes : [];
  return status === 101 || types.includes('text/event-stream');
}

export function isInPath({ path }: Pick<RouteDeclaration, 'path'>, parameter: string): boolean {
  return path.includes(`{${parameter}}`);
}

/** The path as the router spells it. */
export function routerPath({ path, rest }: Pick<RouteDeclaration, 'path' | 'rest'>): string {
  return path.replace(/\{(\w+)\}/g, (_, name: string) => (name === rest ? '*' : `:${name}`));
}
