// The OpenAPI document, made from the declarations that the routes are served by.
import { type AnyType, type JsonObject, SchemaCollection, Type } from '@iroha-ts/codec';
import { READ_SIGNATURE_HEADER } from '@iroha-ts/model';
import type { Access } from '../access/access.js';
import { JSON_TYPE } from '../http/media-types.js';
import { releaseVersion } from '../node/release.js';
import {
  isInPath,
  isRawContent,
  type RawContent,
  type RouteDeclaration,
} from '../routing/declaration.js';

const SCHEMAS = '#/components/schemas/';

const INTRODUCTION = `Torii is a peer's HTTP interface. Any of its replicas can answer any request.

Quantities are exact decimal strings, and 64-bit integers need a parser that keeps every digit.
Only a private chain asks for signed reads.`;

const ERROR_SCHEMA = {
  type: 'object',
  description: 'Some codes come with more fields.',
  properties: {
    code: { type: 'string', description: 'Stable, for programs.' },
    message: { type: 'string', description: 'For people.' },
    service: { type: 'string', description: 'With `service_unavailable`: what is down.' },
  },
  required: ['code', 'message'],
};

const ANY_OTHER_ERROR =
  'Bad input is a 400, a missing right a 401 or 403, a limit a 413 or 429, and a service that is down a 503.';

const SECURITY_SCHEMES = {
  signedRead: {
    type: 'apiKey',
    in: 'header',
    name: READ_SIGNATURE_HEADER,
    description:
      "On a private chain: an account's signature over the chain, the request and an expiry.",
  },
  operator: { type: 'http', scheme: 'bearer', description: "The peer's `torii.operator_token`." },
};

/** The empty choice is that of a public chain. */
const SIGNED: readonly JsonObject[] = [{}, { signedRead: [] }];
const SECURITY: Readonly<Record<Access, readonly JsonObject[]>> = {
  open: [],
  signed: SIGNED,
  member: SIGNED,
  all: SIGNED,
  node: [...SIGNED, { operator: [] }],
};

export function openApiDocument(routes: readonly RouteDeclaration[]): JsonObject {
  const schemas = new SchemaCollection(SCHEMAS);
  const paths: Record<string, Record<string, JsonObject>> = {};
  for (const route of routes) {
    (paths[route.path] ??= {})[route.method.toLowerCase()] = operationOf(route, schemas);
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Torii', version: releaseVersion(), description: INTRODUCTION },
    // Relative to the document, so that it holds behind a proxy's path prefix.
    servers: [{ url: '.' }],
    tags: [...new Set(routes.map(({ tag }) => tag))].map((name) => ({ name })),
    paths,
    components: {
      schemas: { ...schemas.definitions, Error: ERROR_SCHEMA },
      securitySchemes: SECURITY_SCHEMES,
    },
  };
}

function operationOf(route: RouteDeclaration, schemas: SchemaCollection): JsonObject {
  const { tag, summary, description, body, access = 'all' } = route;
  return {
    operationId: operationIdOf(route),
    tags: [tag],
    summary,
    ...(description !== undefined && { description }),
    security: route.needsOperator ? [{ operator: [] }] : SECURITY[access],
    parameters: parametersOf(route, schemas),
    ...(body && { requestBody: { required: true, ...contentOf(body, schemas) } }),
    responses: responsesOf(route, schemas),
  };
}

/** Such as `getV1AccountsByIdAssets`. Client generators name their methods by it. */
function operationIdOf({ method, path }: RouteDeclaration): string {
  const words = path.replaceAll('{', 'by/').match(/[a-z0-9]+/gi) ?? [];
  return (
    method.toLowerCase() +
    words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('')
  );
}

function parametersOf(route: RouteDeclaration, schemas: SchemaCollection): JsonObject[] {
  return Object.entries(route.parameters ?? {}).map(([name, parameter]) => {
    const one = schemaOf(parameter.schema, schemas);
    const schema = parameter.isRepeated ? { type: 'array', items: one } : one;
    const inPath = isInPath(route, name);
    return {
      name,
      in: inPath ? 'path' : 'query',
      description: parameter.description,
      required: inPath || parameter.isRequired === true,
      ...(parameter.isJson ? { content: { [JSON_TYPE]: { schema } } } : { schema }),
    };
  });
}

function responsesOf(route: RouteDeclaration, schemas: SchemaCollection): JsonObject {
  const { reply, status = 200, errors = {}, errorReply } = route;
  const asJson = { content: { [JSON_TYPE]: { schema: { $ref: `${SCHEMAS}Error` } } } };
  const refusal = (description: string): JsonObject => ({
    ...(errorReply ? contentOf(errorReply, schemas) : asJson),
    description,
  });
  return {
    [status]: { description: route.summary, ...(reply && contentOf(reply, schemas)) },
    ...Object.fromEntries(
      Object.entries(errors).map(([code, meaning]) => [code, refusal(meaning)]),
    ),
    default: refusal(errorReply?.description ?? ANY_OTHER_ERROR),
  };
}

function contentOf(content: AnyType | RawContent, schemas: SchemaCollection): JsonObject {
  if (!isRawContent(content)) {
    return { content: { [JSON_TYPE]: { schema: schemas.schemaOf(content) } } };
  }
  const { mediaTypes, description, schema } = content;
  const forms = mediaTypes.map((type): [string, JsonObject] => {
    const isDescribed =
      schema !== undefined && (type === JSON_TYPE || type === 'text/event-stream');
    return [type, isDescribed ? { schema: schemaOf(schema, schemas) } : {}];
  });
  return { description, ...(forms.length > 0 && { content: Object.fromEntries(forms) }) };
}

function schemaOf(given: NonNullable<RawContent['schema']>, schemas: SchemaCollection): JsonObject {
  if (Array.isArray(given)) return { anyOf: given.map((each) => schemaOf(each, schemas)) };
  return given instanceof Type ? schemas.schemaOf(given) : given;
}
