import { status } from '@grpc/grpc-js';
import { RpcError, unavailable } from '@iroha-ts/platform';
import { Echo } from '@iroha-ts/platform/fixtures';
import Fastify from 'fastify';
import { Routes } from '../routing/routes.js';
import { PlaneRoutes } from './plane-routes.js';

/** Torii with `da` on and `sorafs` off. The route of each throws `failure`. */
function toriiWith(failure?) {
  const app = Fastify();
  app.setErrorHandler((error, _, reply) => reply.send({ ...error, kind: error.name }));
  const routes = new Routes(app, { guard: { watch: () => {} } });
  const da = { endpoint: { host: '127.0.0.1', port: 1 } };
  const settings = { internal: { token: 'token' }, da, sorafs: {} };
  // The client is never called, so it never connects.
  const planes = new PlaneRoutes(routes, settings, { onClose: (close) => close() });
  const declare = (path) => {
    routes.describe({ method: 'POST', path, tag: 'Planes', summary: path });
    app.post(path, () => Promise.reject(failure));
  };
  for (const plane of ['sorafs', 'da']) planes.add(plane, Echo, () => declare(`/${plane}`));
  declare('/core');
  const post = async (url) => (await app.inject({ method: 'POST', url })).json();
  return { post, paths: routes.declarations.map(({ path }) => path) };
}

test('the routes of a plane that is off say so, and are not described', async () => {
  const { post, paths } = toriiWith();
  expect(paths).toEqual(['/da', '/core']);
  expect(await post('/sorafs')).toMatchObject({
    status: 501,
    code: 'plane_disabled',
    details: { plane: 'sorafs' },
  });
});

test.each([
  [404, new RpcError(status.NOT_FOUND, 'pin_not_found', 'no')],
  [507, new RpcError(status.RESOURCE_EXHAUSTED, 'storage_full', 'no')],
  [410, new RpcError(status.NOT_FOUND, 'retired', 'no', { http_status: 410 })],
])("a plane's refusal is answered as %d with its own code", async (expected, refusal) => {
  const { post } = toriiWith(refusal);
  expect(await post('/da')).toMatchObject({ status: expected, code: refusal.code });
  expect((await post('/core')).kind).toBe('RpcError');
});

test("a plane's failure is left to be answered as any other service's", async () => {
  const { post } = toriiWith(unavailable('storage', 'it names an internal host'));
  expect((await post('/da')).kind).toBe('RpcError');
});
