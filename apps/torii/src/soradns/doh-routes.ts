// DNS over HTTPS, by RFC 8484, answered by this peer's own resolver.
import { fromBase64 } from '@iroha-ts/codec';
import type { SoradnsService } from '@iroha-ts/contracts';
import type { RpcClient } from '@iroha-ts/platform';
import { DNS_MESSAGE_TYPE, DOH_PATH } from '@iroha-ts/soradns';
import { CALL } from '../neighbours.js';
import { parsed, required } from '../routing/parameter.js';
import type { Call, Routes } from '../routing/routes.js';
import { SORADNS } from './site-declarations.js';

const MAX_QUERY_BYTES = 2048;
const MESSAGE = { mediaTypes: [DNS_MESSAGE_TYPE], description: 'A DNS message' };
const ROUTE = { path: DOH_PATH, tag: SORADNS, reply: MESSAGE };

const dns = parsed('The query, in base64url.', (text) =>
  fromBase64(text.replaceAll('-', '+').replaceAll('_', '/')),
);

export function addDohRoutes(routes: Routes, resolver: RpcClient<typeof SoradnsService>): void {
  routes.app.addContentTypeParser(DNS_MESSAGE_TYPE, { parseAs: 'buffer' }, (_request, body, done) =>
    done(null, body),
  );
  const resolve = async (query: Uint8Array, { context, reply }: Call): Promise<Buffer> => {
    const { message, cacheSeconds } = await resolver.resolve({ message: query }, CALL);
    if (context.constants.access === 'Public') {
      void reply.header('cache-control', `max-age=${cacheSeconds}`);
    }
    // The reply repeats the question, which is the client's text.
    void reply.type(DNS_MESSAGE_TYPE).header('x-content-type-options', 'nosniff');
    return Buffer.from(message);
  };
  routes.add(
    {
      ...ROUTE,
      method: 'GET',
      summary: 'Ask a DNS query in the URL',
      parameters: { dns: required(dns) },
    },
    (call) => resolve(call.parameters.dns, call),
  );
  routes.add(
    {
      ...ROUTE,
      method: 'POST',
      summary: 'Ask a DNS query',
      body: MESSAGE,
      maxBodyBytes: MAX_QUERY_BYTES,
    },
    (call) => resolve(call.body, call),
  );
}
