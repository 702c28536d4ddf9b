import fastify from 'fastify';
import { allowCrossOrigin, corsOriginsField } from './cross-origin.js';

const APP = 'https://app.example.org';
const PREFLIGHT = {
  method: 'OPTIONS',
  headers: { origin: APP, 'access-control-request-method': 'POST' },
};

async function answer(origins, request) {
  const app = fastify();
  allowCrossOrigin(app, corsOriginsField.parse(origins));
  app.get('/status', (_, reply) => reply.header('vary', 'accept').send({}));
  const { statusCode, headers } = await app.inject({ url: '/status', ...request });
  return { statusCode, allowed: headers['access-control-allow-origin'], headers };
}

test.each([
  ['no setting', undefined, APP, undefined, 'accept'],
  [
    'a listed origin, however written',
    [' HTTPS://App.example.org:443/ '],
    APP,
    APP,
    'accept, origin',
  ],
  ['another origin', [APP], `${APP}.test`, undefined, 'accept, origin'],
  ['a sandboxed page', [APP], 'null', undefined, 'accept, origin'],
  ['any origin', ['*'], APP, '*', 'accept'],
])('with %s', async (_, origins, origin, allowed, vary) => {
  expect(await answer(origins, { headers: { origin } })).toMatchObject({
    allowed,
    headers: { vary },
  });
  const headers = { ...PREFLIGHT.headers, origin };
  const preflight = await answer(origins, { ...PREFLIGHT, headers });
  expect(preflight).toMatchObject({ allowed, statusCode: allowed ? 204 : 404 });
  expect(preflight.headers).not.toHaveProperty('access-control-allow-credentials');
});

test('a page can read a refusal, and the headers that the client needs', async () => {
  const { statusCode, headers } = await answer([APP], { url: '/none', headers: { origin: APP } });
  expect(statusCode).toBe(404);
  expect(headers['access-control-expose-headers']).toMatch(
    'x-iroha-height, x-iroha-access, retry-after',
  );
  expect((await answer([APP], PREFLIGHT)).headers['access-control-allow-headers']).toMatch(
    /content-type.*x-iroha-signature, x-sorafs-stream-token/,
  );
});

test.each([
  ['/soradns/docs.sora/api', undefined],
  ['/soradns/directory/latest.car', '*'],
])('a named site sets its own policy: %s', async (url, allowed) => {
  expect(await answer(['*'], { ...PREFLIGHT, url })).toMatchObject({ allowed });
});

test.each(['app.example.org', `${APP}/shop`, 'https://*.example.org', 'null', 'file:///a'])(
  '%s is not an origin',
  (text) => expect(() => corsOriginsField.parse([text])).toThrow('an origin such as'),
);
