import { isDeepStrictEqual } from 'node:util';
import {
  CodecError,
  decodeText,
  fromJson,
  type Infer,
  isJsonObject,
  named,
  option,
  parseJsonValue,
  quote,
  string,
  struct,
  u32,
} from '@iroha-ts/codec';
import { HttpError, LOG_LEVELS, type LogLevel, type LogLevelName } from '@iroha-ts/platform';
import { JSON_TYPE, mediaTypeOf } from '../http/media-types.js';
import type { NodeStatus } from './node-status.js';
import type { Routes } from '../routing/routes.js';
import { type OperatorSettings, requireOperator } from './operator-access.js';

const MAX_CONFIGURATION_BYTES = 4096;

const LoggerSettings = struct({ level: string, filter: option(string) });

const NetworkSettings = struct({
  block_gossip_size: u32,
  block_gossip_period_ms: u32,
  transaction_gossip_size: u32,
  transaction_gossip_period_ms: u32,
});

/** Reading it back and posting it is allowed, so one type serves both. Only the level can differ. */
const PeerConfiguration = named(
  'PeerConfiguration',
  struct({
    public_key: option(string),
    logger: LoggerSettings,
    network: option(NetworkSettings),
    queue: option(struct({ capacity: u32 })),
  }),
);
type PeerConfiguration = Infer<typeof PeerConfiguration>;

const SHARED = { path: '/configuration', tag: 'The peer', access: 'open' } as const;

export function addConfigurationRoutes(
  routes: Routes,
  node: NodeStatus,
  logLevel: LogLevel,
  settings: OperatorSettings,
): void {
  const fixedPart = async (): Promise<Omit<PeerConfiguration, 'logger'>> => {
    const { publicKey, queue, gossip } = await node.consensus();
    const network = gossip && {
      block_gossip_size: gossip.maxBlocks,
      block_gossip_period_ms: gossip.blockPeriodMs,
      transaction_gossip_size: gossip.maxTransactions,
      transaction_gossip_period_ms: gossip.transactionPeriodMs,
    };
    return {
      public_key: publicKey,
      network: network ?? null,
      queue: { capacity: queue?.capacity ?? 0 },
    };
  };

  routes.describe({
    ...SHARED,
    method: 'GET',
    summary: 'The log level, and some settings that cannot change',
    reply: PeerConfiguration,
  });
  routes.app.get(SHARED.path, async () => {
    const level = logLevel.current.toUpperCase();
    if (node.edition === 'pre-rc') return { logger: { level } };
    return { ...(await fixedPart()), logger: { level, filter: null } };
  });

  routes.describe({
    ...SHARED,
    method: 'POST',
    needsOperator: true,
    summary: "Change the log level of all the peer's services",
    body: PeerConfiguration,
    status: 202,
    errors: {
      401: '`unauthenticated`: the operator token is missing or wrong',
      403: '`operator_routes_disabled`: the peer has no operator token',
      422: '`invalid_configuration`: an unknown level, or a change to anything else',
    },
  });
  routes.app.post(SHARED.path, {
    bodyLimit: MAX_CONFIGURATION_BYTES,
    onRequest: ({ headers }, _reply, done) => {
      requireOperator(settings, headers.authorization);
      // A page on another site cannot send this type without asking first, and is not answered.
      if (mediaTypeOf(headers['content-type'] ?? '') !== JSON_TYPE) {
        throw new HttpError(415, 'unsupported_media_type', `Content-Type must be ${JSON_TYPE}`);
      }
      done();
    },
    handler: async (request, reply) => {
      const { logger, ...given } = decode(request.body as Uint8Array | undefined);
      const level = levelOf(logger);
      for (const key of ['public_key', 'network', 'queue'] as const) {
        if (given[key] === null) continue;
        if (!isDeepStrictEqual(given[key], (await fixedPart())[key])) throw readOnly(key);
      }
      await logLevel.setForPeer(level);
      return reply.status(202).send();
    },
  });
}

function decode(body: Uint8Array = new Uint8Array()): PeerConfiguration {
  let json: unknown;
  try {
    json = parseJsonValue(decodeText(body));
    return fromJson(PeerConfiguration, json, { chainDiscriminant: 0 });
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    if (!isJsonObject(json)) throw new HttpError(400, 'bad_request', error.message);
    throw invalid(error.message);
  }
}

function levelOf({ level, filter }: Infer<typeof LoggerSettings>): LogLevelName {
  if (filter) throw readOnly('logger.filter');
  const name = LOG_LEVELS.find((each) => each === level.trim().toLowerCase());
  if (name !== undefined) return name;
  const expected = LOG_LEVELS.join(', ').toUpperCase();
  throw invalid(`logger.level: expected one of ${expected}, not ${quote(level)}`);
}

function readOnly(key: string): HttpError {
  return invalid(`${key}: only logger.level can be changed while the peer runs`);
}

function invalid(message: string): HttpError {
  return new HttpError(422, 'invalid_configuration', message);
}
