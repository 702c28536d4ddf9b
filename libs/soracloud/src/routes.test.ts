import fc from 'fast-check';
import * as cloud from './index.js';
import { deterministic, hosted, READ, routeAt } from './manifests.fixture.js';

const routesOf = (...pairs) => pairs.flatMap((pair) => cloud.routesOf({ ...pair, contract: null }));

test.each([
  ['/', undefined],
  ['/apis', undefined],
  ['/API', undefined],
  ['/api', 'live /api '],
  ['/api/users', 'live /api /users'],
  ['/api/user/', 'vault /api/user /'],
  ['/api/user/7', 'vault /api/user /7'],
  ['/api/user/save', 'vault /api/user/save '],
])('%s goes to %s', (path, expected) => {
  const match = cloud.matchRoute(routesOf(hosted(), deterministic()), path);
  expect(match && `${match.route.service_name} ${match.route.prefix} ${match.rest}`).toBe(expected);
});

test('an internal service and a handler with no path have no route', () => {
  const internal = hosted({ route: routeAt('/', { visibility: 'Internal' }) });
  const unrouted = deterministic({ handlers: [{ ...READ, route_path: null }] });
  expect(routesOf(internal, unrouted)).toEqual([]);
});

test('two services conflict only on the very same prefix', () => {
  const rival = (prefix) => routesOf(hosted({ route: routeAt(prefix) }), deterministic());
  expect(cloud.routeConflict(rival('/api/user/'))).toBe(
    'live and vault both claim the path /api/user',
  );
  expect(cloud.routeConflict(rival('/api/user/x'))).toBeUndefined();
  expect(cloud.routeConflict(routesOf(hosted(), hosted({ service_version: '2' })))).toBeUndefined();
});

test('the match has the most whole segments, then the first name, in any order of routes', () => {
  const segments = fc.array(fc.constantFrom('a', 'ab', 'b'), { maxLength: 3 });
  const [template] = routesOf(hosted());
  const claims = fc.array(fc.tuple(segments, fc.constantFrom('x', 'y', 'z')), { maxLength: 8 });
  fc.assert(
    fc.property(claims, segments, (claimed, asked) => {
      const routeOf = ([parts, service_name]) => ({
        ...template,
        service_name,
        prefix: `/${parts.join('/')}`,
      });
      const [best] = claimed
        .filter(([parts]) => parts.every((part, at) => asked[at] === part))
        .sort(([a, first], [b, second]) => b.length - a.length || first.localeCompare(second));
      const routes = claimed.map(routeOf);
      for (const order of [routes, routes.toReversed(), cloud.sortRoutes(routes)]) {
        expect(cloud.matchRoute(order, `/${asked.join('/')}`)?.route).toEqual(
          best && routeOf(best),
        );
      }
    }),
    { seed: 2, numRuns: 300 },
  );
});
