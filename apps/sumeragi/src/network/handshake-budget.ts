import { TokenBucket } from './token-bucket.js';

const MAX_HOSTS = 1024;

/**
 * Rations the signatures that handshakes cost before anyone is authenticated. Each host has its own
 * share, and one that has proved a key before does not compete with strangers for the total.
 */
export class HandshakeBudget {
  private readonly shares = new Map<string, TokenBucket>();
  private readonly proved = new Set<string>();
  private readonly total = new TokenBucket(512, 50);

  /** @param remote `host:port` */
  take(remote: string): boolean {
    const host = hostOf(remote);
    const share = this.shares.get(host) ?? new TokenBucket(64, 8);
    this.shares.set(host, share);
    trim(this.shares);
    return share.take() && (this.proved.has(host) || this.total.take());
  }

  noteProved(remote: string): void {
    this.proved.add(hostOf(remote));
    trim(this.proved);
  }
}

function hostOf(remote: string): string {
  return remote.slice(0, remote.lastIndexOf(':'));
}

function trim(hosts: Map<string, unknown> | Set<string>): void {
  const [oldest] = hosts.keys();
  if (hosts.size > MAX_HOSTS && oldest !== undefined) hosts.delete(oldest);
}
