import { DEFAULT_CHAIN_DISCRIMINANT } from '@iroha-ts/model';
import { parseParameter } from '../http/parameters.js';
import { type RouteDeclaration, routerPath } from '../routing/declaration.js';
import { type Parameter, text } from '../routing/parameter.js';
import type { Routes } from '../routing/routes.js';
import type { Gateway, ServeOptions } from './gateway.js';
import { cid, digest, NOT_PINNED, tag } from './parameters.js';

/** Neither kind of name holds an account. */
const ANY_NETWORK = { chainDiscriminant: DEFAULT_CHAIN_DISCRIMINANT };
/** Before the path within the content: the empty one, `sorafs`, the kind of name and the name. */
const PREFIX_SEGMENTS = 4;

const COMMON = {
  method: 'GET',
  tag,
  description:
    'Each chunk is checked before it is sent. It takes HEAD, one range and conditions on the ETag, and ignores a query. A page runs in a sandbox, so it cannot act as this origin.',
  reply: { mediaTypes: ['*/*'], description: "The file, or a directory's `index.html`." },
  errors: {
    ...NOT_PINNED,
    404: 'There is no such content or file.',
    412: 'If-Match names another version.',
    416: 'The range lies outside the file.',
  },
} as const;

/** Content by its address, under a path on Torii's own origin. */
export function addSiteRoutes(routes: Routes, gateway: Gateway): void {
  const add = (
    base: string,
    name: string,
    parameter: Parameter<string>,
    contentOf: (value: string) => ServeOptions['content'],
  ): void => {
    const root = {
      ...COMMON,
      path: `${base}/{${name}}`,
      summary: `Get pinned content by its ${name}`,
      parameters: { [name]: parameter },
    };
    const file = {
      ...root,
      path: `${root.path}/{path}`,
      rest: 'path',
      summary: `Get a file of pinned content by its ${name}`,
      parameters: { ...root.parameters, path: text('Such as `assets/app.js`.') },
    };
    for (const route of [root, file] satisfies RouteDeclaration[]) {
      routes.describe(route);
      routes.app.route<{ Params: Record<string, string> }>({
        method: ['GET', 'HEAD'],
        url: routerPath(route),
        handler: async (request, reply) => {
          const given = [request.params[name] ?? ''];
          const value = parseParameter(name, () => parameter.read(given, ANY_NETWORK));
          const [url = ''] = request.url.split('?');
          const path = url.split('/').slice(PREFIX_SEGMENTS).join('/');
          await gateway.serve(request, reply, {
            content: contentOf(value),
            path,
            isSandboxed: true,
          });
          return reply;
        },
      });
    }
  };
  add('/sorafs/cid', 'cid', cid, (value) => ({ cid: value }));
  add('/sorafs/manifest', 'digest', digest, (value) => ({ digest: value }));
}
