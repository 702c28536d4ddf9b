import { setTimeout } from 'node:timers/promises';
import { Client, type ClientOptions, ToriiClient, ToriiError } from '@iroha-ts/client';
import { quote } from '@iroha-ts/codec';
import { type Chunk, type ChunkProvider, decodeStreamToken } from '@iroha-ts/sorafs';
import { CliError, reading } from '../terminal/cli-error.js';
import { pointedAt } from './connection.js';
import { digest } from './flags.js';

const FIELDS = ['name', 'provider-id', 'base-url', 'stream-token'];
/** Being told to slow down is no failure, until one chunk has waited this long. */
const MAX_THROTTLED_MS = 120_000;
const DEFAULT_RETRY_AFTER_MS = 1000;
/** A token of our own is replaced this long before it expires. */
const RENEWAL_MARGIN_MS = 60_000;

/** One `--provider`: a gateway, and a stream token that is given or else asked for. */
export class Gateway implements ChunkProvider {
  readonly name: string;
  readonly client: ToriiClient;
  private readonly providerId: string | undefined;
  private readonly givenToken: string | undefined;
  private issued: { token: Promise<string>; renewAtMs: number } | undefined;

  constructor(
    text: string,
    private readonly manifestDigest: string,
    account: ClientOptions | undefined,
  ) {
    const fields = parseFields(text);
    const toriiUrl = fields.get('base-url');
    if (toriiUrl === undefined) throw new CliError('bad_argument', 'it has no base-url');
    // The fetch turns to another provider sooner than it would try this one again.
    this.client = account
      ? new Client({ ...pointedAt(account, toriiUrl), readRetries: 0 })
      : new ToriiClient({ toriiUrl, readRetries: 0 });
    this.name = fields.get('name') ?? toriiUrl;
    const id = fields.get('provider-id');
    this.providerId = id === undefined ? id : reading('provider-id', () => digest(id));
    this.givenToken = fields.get('stream-token');
    if (this.givenToken !== undefined) this.expiryOf(this.givenToken);
  }

  async read(chunk: Chunk, _index: number, signal: AbortSignal): Promise<Uint8Array> {
    for (let waitedMs = 0; ;) {
      try {
        const token = await this.token();
        return await this.client.sorafs.chunk(this.manifestDigest, chunk.digest, token, { signal });
      } catch (error) {
        if (!(error instanceof ToriiError) || error.status !== 429) throw error;
        const pauseMs = error.retryAfterMs || DEFAULT_RETRY_AFTER_MS;
        waitedMs += pauseMs;
        if (waitedMs > MAX_THROTTLED_MS) throw error;
        await setTimeout(pauseMs, undefined, { signal });
      }
    }
  }

  private async token(): Promise<string> {
    if (this.givenToken !== undefined) return this.givenToken;
    if (!this.issued || Date.now() >= this.issued.renewAtMs) {
      this.issued = { token: this.client.sorafs.token(this.manifestDigest), renewAtMs: Infinity };
    }
    const { issued } = this;
    try {
      const token = await issued.token;
      issued.renewAtMs = this.expiryOf(token) - RENEWAL_MARGIN_MS;
      return token;
    } catch (error) {
      issued.renewAtMs = 0;
      throw error;
    }
  }

  /** Also checks that the token is from the provider that was named. */
  private expiryOf(token: string): number {
    const { provider_id, ttl_epoch } = decodeStreamToken(token).body;
    if ((this.providerId ?? provider_id) === provider_id) return ttl_epoch * 1000;
    throw new CliError('bad_argument', `the stream token is from another provider, ${provider_id}`);
  }
}

function parseFields(text: string): Map<string, string> {
  const fields = new Map<string, string>();
  for (const field of text.split(',')) {
    // A token that was saved with a byte order mark or a line end is still that token.
    const [name = '', ...value] = field.split('=').map((part) => part.trim());
    if (!FIELDS.includes(name) || value.length === 0 || fields.has(name)) {
      const expected = FIELDS.map((known) => `${known}=`).join(', ');
      throw new CliError('bad_argument', `expected ${expected} once each, not ${quote(name, 20)}`);
    }
    fields.set(name, value.join('='));
  }
  return fields;
}
