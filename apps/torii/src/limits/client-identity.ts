import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { addressMatcher, subscriberOf } from '@iroha-ts/platform';

export interface ClientSettings {
  readonly trusted_proxies: readonly string[];
  readonly rate_limit: { readonly exempt: readonly string[] };
}

/** Who sent a request, as far as this replica and its proxies can tell. */
export interface Visitor {
  readonly address: string;
  readonly isHttps: boolean;
  /** Over HTTPS, or from this very machine. */
  readonly isSecure: boolean;
}

const isLoopback = addressMatcher(['loopback']);

/** Says whom a request counts against. */
export class ClientIdentity {
  private readonly isProxy: (address: string) => boolean;
  private readonly isExempt: (address: string) => boolean;
  /** Parsing an address costs more than the rest of the check, so it is done once a connection. */
  private readonly bySocket = new WeakMap<object, { isProxy: boolean; key: string | undefined }>();

  constructor(settings: ClientSettings) {
    this.isProxy = addressMatcher(settings.trusted_proxies);
    this.isExempt = addressMatcher(settings.rate_limit.exempt);
  }

  /** Undefined for an exempt client. */
  keyOf({ socket, headers }: Pick<IncomingMessage, 'socket' | 'headers'>): string | undefined {
    let direct = this.bySocket.get(socket);
    if (!direct) {
      const address = socket.remoteAddress ?? '';
      direct = { isProxy: this.isProxy(address), key: this.keyOfAddress(address) };
      this.bySocket.set(socket, direct);
    }
    const forwarded = direct.isProxy ? headers['x-forwarded-for'] : undefined;
    const origin = typeof forwarded === 'string' ? this.originOf(forwarded) : undefined;
    return origin === undefined ? direct.key : this.keyOfAddress(origin);
  }

  visitorOf({ socket, headers }: Pick<IncomingMessage, 'socket' | 'headers'>): Visitor {
    const direct = socket.remoteAddress ?? '';
    const { 'x-forwarded-for': forwarded, 'x-forwarded-proto': protocol } = headers;
    const isProxy = this.isProxy(direct);
    const origin = isProxy && typeof forwarded === 'string' ? this.originOf(forwarded) : undefined;
    // The last is the nearest proxy's own word.
    const isHttps = isProxy && /(^|,)\s*https\s*$/i.test(String(protocol));
    const isLocal = forwarded === undefined && protocol === undefined && isLoopback(direct);
    return { address: origin ?? direct, isHttps, isSecure: isHttps || isLocal };
  }

  /** Each proxy appends whom it heard, so what stands before the last stranger is that stranger's. */
  private originOf(forwarded: string): string | undefined {
    let origin: string | undefined;
    for (const hop of forwarded.split(',').reverse()) {
      const address = withoutPort(hop.trim());
      if (isIP(address) === 0) break;
      origin = address;
      if (!this.isProxy(address)) break;
    }
    return origin;
  }

  private keyOfAddress(address: string): string | undefined {
    return this.isExempt(address) ? undefined : subscriberOf(address);
  }
}

/** Some load balancers write `1.2.3.4:5678` or `[::1]:5678`. */
function withoutPort(hop: string): string {
  const match = /^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/.exec(hop);
  return match?.[1] ?? match?.[2] ?? hop;
}
