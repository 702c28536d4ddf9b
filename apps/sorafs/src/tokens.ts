// Stream tokens: signed by this provider's service key, for one root and a limited time.
import { randomUUID } from 'node:crypto';
import { CodedError } from '@iroha-ts/codec';
import type { SorafsToken, SorafsTokenRequest } from '@iroha-ts/contracts';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { providerIdOf } from '@iroha-ts/model';
import type { PlaneContext } from '@iroha-ts/planes';
import {
  decodeManifest,
  decodeStreamToken,
  encodeStreamToken,
  profileOf,
  signStreamToken,
  type StreamToken,
  verifyStreamToken,
} from '@iroha-ts/sorafs';
import type { TokenLimits } from './config.js';
import { refusal } from './refusals.js';
import type { Registry } from './registry.js';
import { type Lease, TokenMeter } from './token-meter.js';

const UNLIMITED: Lease = { spend: () => 0, end: () => undefined };

const nowSecs = (): number => Math.floor(Date.now() / 1000);

export class Tokens {
  private readonly meter = new TokenMeter();

  constructor(
    private readonly plane: PlaneContext,
    private readonly registry: Registry,
    private readonly limits: TokenLimits,
  ) {}

  async issue(request: SorafsTokenRequest): Promise<SorafsToken> {
    const { peer, signer } = await this.plane.identity();
    const provider_id = providerIdOf(peer);
    if ((request.providerId ?? provider_id) !== provider_id) {
      const message = `this peer is provider ${provider_id}, and issues tokens only for itself`;
      throw refusal('invalid_token_request', message);
    }
    const [pin] = await this.registry.requireLivePins({ digest: request.digest });
    const issued_at = nowSecs();
    const body = {
      token_id: randomUUID(),
      manifest_cid: pin.root_cid,
      provider_id,
      profile_handle: profileOf(decodeManifest(pin.manifest)).handle,
      max_streams: this.within('max_streams', request.maxStreams),
      ttl_epoch: issued_at + this.within('ttl_secs', request.ttlSecs),
      rate_limit_bytes: this.within('rate_limit_bytes', request.rateLimitBytes),
      issued_at,
      requests_per_minute: this.within('requests_per_minute', request.requestsPerMinute),
      token_pk_version: 1,
    };
    const token = encodeStreamToken(signStreamToken(body, signer));
    return { token, publicKey: signer.publicKey };
  }

  /** The caller ends the lease. With no token there are no limits: that caller is the peer itself. */
  async admit(text: string, digest: string): Promise<Lease> {
    if (text === '') return UNLIMITED;
    const token = read(text);
    const { signer } = await this.plane.identity();
    if (!verifyStreamToken(nativeCrypto, token, signer.publicKey)) {
      throw refusal('invalid_token', 'this provider did not sign the stream token');
    }
    if (token.body.ttl_epoch <= nowSecs()) {
      throw refusal('invalid_token', 'the stream token has expired; get a new one');
    }
    const [pin] = await this.registry.requireLivePins({ digest });
    if (pin.root_cid !== token.body.manifest_cid) {
      throw refusal('invalid_token', `the stream token is not for manifest ${digest}`);
    }
    return this.meter.admit(token.body);
  }

  private within(name: keyof TokenLimits, asked: number | undefined): number {
    const most = this.limits[name];
    if (asked === undefined) return most;
    if (asked >= 1 && asked <= most) return asked;
    throw refusal('invalid_token_request', `${name} is ${asked}; this peer gives 1 to ${most}`);
  }
}

function read(text: string): StreamToken {
  try {
    return decodeStreamToken(text);
  } catch (error) {
    if (!(error instanceof CodedError)) throw error;
    throw refusal('invalid_token', `the stream token cannot be read: ${error.message}`);
  }
}
