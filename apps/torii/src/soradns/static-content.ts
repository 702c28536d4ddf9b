import { HttpError } from '@iroha-ts/platform';
import type { Gateway } from '../sorafs/gateway.js';
import type { SiteResponder } from './sites.js';

/** Answers with the files of the manifest that the name is bound to. */
export function staticContent(gateway: Gateway): SiteResponder {
  return async ({ site, request, reply, ...how }) => {
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      const message = `a site's files take GET and HEAD, not ${request.method}`;
      throw new HttpError(405, 'method_not_allowed', message, {}, { allow: 'GET, HEAD' });
    }
    if (site.manifest_digest === null) {
      throw new HttpError(404, 'name_not_bound', `${site.name} is bound to no manifest`);
    }
    const content = { digest: site.manifest_digest };
    await gateway.serve(request, reply, { ...how, content, isImmutable: false });
  };
}
