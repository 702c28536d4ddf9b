import type { RouteOptions } from 'fastify';

/** What some routes have in common, however each is registered. */
export interface RouteGroup {
  /** If set, it is their answer to every request, and they are left out of the declarations. */
  readonly refusal: Error | undefined;
  /** Rewords what their handlers throw. */
  readonly translate: (error: unknown) => unknown;
}

export function joinGroup(route: RouteOptions, { refusal, translate }: RouteGroup): void {
  if (refusal) {
    route.config = { ...route.config, access: 'open' };
    route.onRequest = (_request, _reply, done) => done(refusal);
    return;
  }
  const { handler } = route;
  route.handler = function (request, reply) {
    const answer: unknown = handler.call(this, request, reply);
    if (!(answer instanceof Promise)) return answer;
    return answer.catch((error: unknown) => {
      throw translate(error);
    });
  };
}
