import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  ACCESS_HEADER,
  type ChainContext,
  type QueryReader,
  READ_SIGNATURE_HEADER,
  READ_SIGNATURE_PARAMETER,
  readerOf,
  verifyRead,
} from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { ChainFollower } from '../chain/chain-follower.js';
import { integerParameter, textParameter } from '../http/parameters.js';
import type { LedgerQueries } from '../ledger/ledger-queries.js';
import { type OperatorSettings, requireOperator } from '../node/operator-access.js';
import type { Access } from './access.js';

const ANONYMOUS = readerOf(null);
/** Every service has these. They hold counters, and an orchestrator cannot sign. */
const ADMIN_PATHS = new Set(['/livez', '/readyz', '/metrics']);

/** Keeps a private chain's state from those who may not see it. */
export class AccessGuard {
  private readonly readers = new WeakMap<FastifyRequest, QueryReader>();

  constructor(
    private readonly chain: ChainFollower,
    private readonly queries: LedgerQueries,
    private readonly operator: OperatorSettings,
  ) {}

  /** Judges each request once its body is read, since the signature covers that too. */
  watch(app: FastifyInstance, accessOf: (request: FastifyRequest) => Access): void {
    app.addHook('preHandler', (request, reply, done) => {
      const isFree =
        this.isPublic || request.is404 || ADMIN_PATHS.has(request.routeOptions.url ?? '');
      const access = isFree ? 'open' : accessOf(request);
      if (this.chain.context && !this.isPublic) void reply.header(ACCESS_HEADER, 'private');
      if (access === 'open') done();
      else this.admit(request, reply, access).then(() => done(), done);
    });
  }

  /** For a request that is answered before the hook above would run. It has to see everything. */
  async admitEarly(reply: FastifyReply, readBody: () => Promise<unknown>): Promise<void> {
    await this.chain.requireContext();
    if (this.isPublic) return;
    await readBody();
    await this.admit(reply.request, reply, 'all');
  }

  /** Whose signature let the request in. */
  readerOf(request: FastifyRequest): QueryReader {
    return this.readers.get(request) ?? ANONYMOUS;
  }

  /** Throws a 403 if the reader may see nothing. */
  async seesAll(reader: QueryReader): Promise<boolean> {
    return this.isPublic || (await this.queries.ask(reader, { kind: 'Access' })).sees_all;
  }

  /** A stream calls this again as the chain grows, because a right can be revoked. */
  async requireSeesAll(reader: QueryReader): Promise<void> {
    if (await this.seesAll(reader)) return;
    const message = 'this route shows the whole ledger, and the account may see only its own part';
    throw new HttpError(403, 'read_denied', message);
  }

  private get isPublic(): boolean {
    return this.chain.context?.constants.access === 'Public';
  }

  private async admit(request: FastifyRequest, reply: FastifyReply, access: Access): Promise<void> {
    if (access === 'node' && (await this.isForOperator(request))) return;
    const context = await this.chain.requireContext();
    if (this.isPublic) return;
    void reply.header(ACCESS_HEADER, 'private').header('cache-control', 'no-store');
    const reader = signerOf(request, context);
    this.readers.set(request, reader);
    if (access === 'signed') return;
    // The right may have been granted in that very block.
    await this.queries.reach(integerParameter(request, 'min_height') ?? 0);
    await (access === 'member' ? this.seesAll(reader) : this.requireSeesAll(reader));
  }

  /** Before genesis there is no state to hide, and no account that could sign. */
  private async isForOperator({ headers }: FastifyRequest): Promise<boolean> {
    if (
      this.operator.operator_token === undefined ||
      !/^bearer /i.test(headers.authorization ?? '')
    ) {
      return (this.chain.context ?? (await this.chain.refresh()).context) === undefined;
    }
    requireOperator(this.operator, headers.authorization);
    return true;
  }
}

function signerOf(request: FastifyRequest, context: ChainContext): QueryReader {
  const token =
    request.headers[READ_SIGNATURE_HEADER] ?? textParameter(request, READ_SIGNATURE_PARAMETER);
  if (typeof token !== 'string') {
    const message = `this chain is private: sign the request, in the header ${READ_SIGNATURE_HEADER}`;
    throw unauthenticated('signature_required', message);
  }
  const body = request.body instanceof Uint8Array ? request.body : undefined;
  const signed = { method: request.method, target: request.url, body };
  const verdict = verifyRead(signed, token, context, Date.now(), nativeCrypto);
  if ('code' in verdict) throw unauthenticated(verdict.code, verdict.message);
  return readerOf(verdict.account);
}

function unauthenticated(code: string, message: string): HttpError {
  return new HttpError(401, code, message, {}, { 'www-authenticate': 'Iroha-Signature' });
}
