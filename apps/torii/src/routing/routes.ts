import { type JsonContext, stringifyJson, Type } from '@iroha-ts/codec';
import {
  type AnswerOf,
  type ChainContext,
  HEIGHT_HEADER,
  type Query,
  type QueryReader,
} from '@iroha-ts/model';
import type { Answers } from '@iroha-ts/platform';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Access } from '../access/access.js';
import type { AccessGuard } from '../access/access-guard.js';
import type { ChainFollower } from '../chain/chain-follower.js';
import { JSON_UTF8 } from '../http/media-types.js';
import { MAX_HEIGHT_WAIT_MS } from '../ledger/height-wait.js';
import type { LedgerQueries } from '../ledger/ledger-queries.js';
import { type RouteDeclaration, routerPath } from './declaration.js';
import { joinGroup, type RouteGroup } from './route-group.js';
import { integer, type Parameter } from './parameter.js';
import { readBody, readParameters, requireMediaType } from './request-input.js';

const DEFAULT_MAX_BODY_BYTES = 64 * 1024;

const min_height = integer(
  `Answers from a state no older than this block's. A peer that is behind waits up to ${MAX_HEIGHT_WAIT_MS} ms.`,
);

/** One request, read and let in. */
export interface Call<Parameters = unknown, Body = unknown> {
  readonly parameters: Parameters;
  readonly body: Body;
  readonly context: ChainContext;
  readonly json: JsonContext;
  /** Anonymous on a public chain and on an open route. */
  readonly reader: QueryReader;
  /** Asks the executor as `reader`. */
  readonly ask: <const Asked extends Query>(query: Asked) => Promise<AnswerOf<Asked>>;
  /** The same for several queries, which are answered from one snapshot. */
  readonly askAll: <const Asked extends readonly Query[]>(
    queries: Asked,
  ) => Promise<Answers<Asked>['answers']>;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
}

export type ValuesOf<Parameters> = {
  readonly [Name in keyof Parameters]: Parameters[Name] extends Parameter<infer T> ? T : never;
};
type BodyOf<Route> = Route extends { body: Type<infer T> } ? T : Uint8Array;
type ReplyOf<Route> = Route extends { reply: Type<infer T> } ? T : unknown;

export type Handler<Route extends RouteDeclaration> = (
  call: Call<ValuesOf<Route['parameters']>, BodyOf<Route>>,
) => Promise<ReplyOf<Route>> | ReplyOf<Route>;

export interface RoutesModules {
  readonly chain: ChainFollower;
  readonly queries: LedgerQueries;
  readonly guard: AccessGuard;
}

/** Torii's routes. Every route of `app`, declared here or not, passes the access guard. */
export class Routes {
  private readonly declared = new Map<string, RouteDeclaration>();
  private openGroup: RouteGroup | undefined;

  constructor(
    readonly app: FastifyInstance,
    private readonly modules: RoutesModules,
  ) {
    modules.guard.watch(app, (request) => this.accessOf(request));
    app.addHook('onRoute', (route) => {
      if (this.openGroup) joinGroup(route, this.openGroup);
    });
  }

  get declarations(): RouteDeclaration[] {
    return [...this.declared.values()];
  }

  group(declare: () => void, group: RouteGroup): void {
    this.openGroup = group;
    declare();
    this.openGroup = undefined;
  }

  /** Declares a route that is registered in another way: on Fastify itself, or by a controller. */
  describe(route: RouteDeclaration): void {
    if (this.openGroup?.refusal) return;
    this.declared.set(`${route.method} ${routerPath(route)}`, route);
  }

  /** Declares a route and serves it. It takes `min_height`, and answers 503 before genesis. */
  add<Route extends RouteDeclaration>(declaration: Route, handler: Handler<Route>): void {
    const route = { ...declaration, parameters: { ...declaration.parameters, min_height } };
    this.describe(route);
    this.app.route({
      method: route.method,
      url: routerPath(route),
      bodyLimit: route.maxBodyBytes ?? DEFAULT_MAX_BODY_BYTES,
      onRequest: (request, _reply, done) => {
        requireMediaType(route, request);
        done();
      },
      handler: async (request, reply) => {
        const call = await this.callOf(route, request, reply);
        void reply.status(route.status ?? 200);
        const answer: unknown = await (handler as (call: Call) => unknown)(call);
        if (!(route.reply instanceof Type)) return answer;
        void reply.type(JSON_UTF8);
        return stringifyJson(route.reply, answer, call.json);
      },
    });
  }

  private accessOf({ method, routeOptions: { config, url } }: FastifyRequest): Access {
    const key = `${method === 'HEAD' ? 'GET' : method} ${url ?? ''}`;
    return config.access ?? this.declared.get(key)?.access ?? 'all';
  }

  private async callOf(
    route: RouteDeclaration,
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<Call> {
    const { chain, queries, guard } = this.modules;
    const context = await chain.requireContext();
    const json = { chainDiscriminant: context.constants.chain_discriminant };
    const parameters = readParameters(route, request, json);
    const body = readBody(route, request, json);
    await queries.reach((parameters.min_height as number | undefined) ?? 0);
    const reader = guard.readerOf(request);
    const askAll: Call['askAll'] = async (asked) => {
      const { height, answers } = await queries.snapshot(reader, asked);
      void reply.header(HEIGHT_HEADER, height);
      return answers;
    };
    const ask: Call['ask'] = async (query) => (await askAll([query]))[0];
    return { parameters, body, context, json, reader, ask, askAll, request, reply };
  }
}
