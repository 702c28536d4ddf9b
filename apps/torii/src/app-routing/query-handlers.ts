import { isJsonObject, type JsonValue } from '@iroha-ts/codec';
import type { PublicKey } from '@iroha-ts/crypto';
import { tables } from '@iroha-ts/ledger';
import {
  accountIdOf,
  AppRead,
  type ContractAddress,
  type Entrypoint,
  HEIGHT_HEADER,
  Json,
  jsonOf,
  MAX_VIEW_BYTES,
  valueOfJson,
} from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import type { LiveEntries } from '../chain/live-entries.js';
import { integerParameter } from '../http/parameters.js';
import { readWholeBody } from '../http/unparsed-body.js';
import type { LedgerQueries } from '../ledger/ledger-queries.js';
import type { BodyBudget } from '../limits/body-budget.js';
import type { Views } from '../programs/views.js';
import { answer, asInvalidBody, type HandlerCall, noSuchPath, parseBody } from './handler-call.js';
import { argumentsOfQuery } from './query-arguments.js';

export interface QueryModules {
  readonly views: Views;
  readonly entries: LiveEntries;
  readonly queries: LedgerQueries;
  readonly budget: BodyBudget;
}

/** Its key is not valid, so it can never be an account, own anything or hold a right. */
const NOBODY = accountIdOf(`ed0120${'00'.repeat(32)}` as PublicKey);
const PATH_ARGUMENT = 'path';
const MAX_CACHED_ENTRYPOINTS = 1024;

/** Answers a `Query` handler's route with a view of its entry point. */
export class QueryHandlers {
  /** A contract never changes. */
  private readonly entrypoints = new Map<string, Entrypoint>();

  constructor(private readonly modules: QueryModules) {}

  async serve(call: HandlerCall): Promise<void> {
    const { views, queries } = this.modules;
    const { contract, handler, reader, seesLedger } = call;
    const { entrypoint } = handler;
    const payload = await this.payloadOf(call, await this.entrypointOf(contract, entrypoint));
    await queries.reach(integerParameter(call.request, 'min_height') ?? 0);
    const view = { contract, entrypoint, payload, caller: null };
    const { height, result, rejection, gas_used, proof } =
      seesLedger && handler.certified_response !== 'None'
        ? await views.proven(view, reader)
        : { ...(await views.run(view, seesLedger ? reader : NOBODY)), proof: null };
    void call.reply.header(HEIGHT_HEADER, height);
    const read = { contract, entrypoint, height, result, rejection, gas_used, proof };
    answer(call, rejection ? 422 : 200, AppRead, read);
  }

  private async payloadOf(call: HandlerCall, entrypoint: Entrypoint): Promise<Json> {
    const { request, rest } = call;
    const takesPath = entrypoint.parameters.some(({ name }) => name === PATH_ARGUMENT);
    if (rest !== '' && !takesPath) throw noSuchPath(call);
    const given = {
      ...argumentsOfQuery(request.query as Record<string, string | string[]>, entrypoint),
      ...(request.method === 'POST' && (await this.argumentsOfBody(call))),
    };
    const isFromPath = takesPath && (rest !== '' || !(PATH_ARGUMENT in given));
    return asInvalidBody(() => jsonOf(isFromPath ? { ...given, [PATH_ARGUMENT]: rest } : given));
  }

  private async argumentsOfBody(call: HandlerCall): Promise<Readonly<Record<string, JsonValue>>> {
    const body = await readWholeBody(call.reply, MAX_VIEW_BYTES, this.modules.budget);
    const value = body.length === 0 ? {} : valueOfJson(parseBody(call, Json, body));
    if (isJsonObject(value)) return value;
    throw new HttpError(400, 'invalid_body', 'expected a JSON object of arguments by name');
  }

  private async entrypointOf(address: ContractAddress, name: string): Promise<Entrypoint> {
    const key = `${address}/${name}`;
    const known = this.entrypoints.get(key);
    if (known) return known;
    const contract = await this.modules.entries.get(tables.contracts, address);
    const entrypoint = contract?.entrypoints.find((each) => each.name === name);
    if (!entrypoint) throw new Error(`a route leads to ${key}, which the executor does not have`);
    if (this.entrypoints.size >= MAX_CACHED_ENTRYPOINTS) this.entrypoints.clear();
    this.entrypoints.set(key, entrypoint);
    return entrypoint;
  }
}
