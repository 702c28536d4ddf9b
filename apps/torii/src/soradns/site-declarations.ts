import {
  AppRead,
  DraftRequest,
  SignedDraft,
  SignedTransaction,
  UpdateDraft,
  UpdateReceipt,
  UpdateTerms,
} from '@iroha-ts/model';
import { JSON_TYPE, NORITO } from '../http/media-types.js';
import type { RouteDeclaration } from '../routing/declaration.js';
import { required, text } from '../routing/parameter.js';

export const SORADNS = 'SoraDNS';

const ANY_TYPE = '*/*';
const name = required(text('Such as `docs.sora`.'));

export const ROOT: RouteDeclaration = {
  method: 'GET',
  path: '/soradns/{name}',
  tag: SORADNS,
  summary: 'Go to the root of a named site',
  parameters: { name },
  status: 308,
};

const SITE = {
  path: '/soradns/{name}/{path}',
  rest: 'path',
  tag: SORADNS,
  parameters: {
    name,
    path: required(text('It may have slashes, or be empty. A folder gives its `index.html`.')),
  },
  reply: { mediaTypes: [ANY_TYPE], description: "The service's answer, as it arrives" },
  errors: {
    403: "The name's GAR is not in force, or the route is served only over HTTPS.",
    404: 'The name is not registered or not bound, or the site has nothing at that path.',
    410: "The site's pin is retired.",
    451: "The name's GAR has put it under a legal hold.",
    502: 'The hosted service failed before it answered.',
    504: 'The hosted service did not answer in time.',
  },
};

const GET: RouteDeclaration = {
  ...SITE,
  method: 'GET',
  summary: 'Get a file of a named site, or a route of its app, sandboxed',
  description:
    'For clients that cannot reach the hosts of its own that a site has. A query handler takes its arguments from the query string.',
  reply: {
    mediaTypes: [ANY_TYPE, JSON_TYPE],
    description: "A file, a hosted service's answer, a query's result or an update's terms",
    schema: [AppRead, UpdateTerms, {}],
  },
};

const POST: RouteDeclaration = {
  ...SITE,
  method: 'POST',
  summary: "Send an update to an app's handler, or a request to its other routes",
  description:
    'A query handler takes a JSON object of arguments. An update handler takes a signed transaction or draft, and with `?draft` writes one. Its receipt has the status 200 if applied, 202 if still queued after `wait_ms`, 410 if expired and 422 if rejected.',
  body: {
    mediaTypes: [JSON_TYPE, NORITO, ANY_TYPE],
    description: 'What the route takes',
    schema: [SignedTransaction, SignedDraft, DraftRequest, {}],
  },
  reply: {
    mediaTypes: [JSON_TYPE, ANY_TYPE],
    description: "A receipt, a draft, a query's result or a hosted service's answer",
    schema: [UpdateReceipt, UpdateDraft, AppRead, {}],
  },
};

const HOSTED = (['PUT', 'PATCH', 'DELETE', 'OPTIONS'] as const).map((method) => ({
  ...SITE,
  method,
  summary: `Send ${method} to an app's hosted service`,
}));

export const UNDER_ROOT: readonly RouteDeclaration[] = [GET, POST, ...HOSTED];
