import { HttpError } from '@iroha-ts/platform';
import { Tally } from '../limits/tally.js';
import type { HostedSettings } from './settings.js';

/** Bounds the open exchanges with hosted services: in all, of one service, and of one client. */
export class HostedSlots {
  open = 0;
  private readonly services = new Tally();
  private readonly clients = new Tally();

  constructor(
    private readonly settings: HostedSettings,
    /** Zero is no limit. */
    private readonly mostPerClient: number,
  ) {}

  /** Gives the function that frees the slot, or throws. `client` is undefined for an exempt one. */
  take(service: string, client: string | undefined): () => void {
    const { max_requests, max_requests_per_service } = this.settings;
    const { mostPerClient } = this;
    if (client !== undefined && mostPerClient > 0 && this.clients.of(client) >= mostPerClient) {
      throw full(429, `${client} already has the ${mostPerClient} open requests that a client may`);
    }
    if (this.services.of(service) >= max_requests_per_service) {
      throw full(503, `${service} already has ${max_requests_per_service} open requests here`);
    }
    if (this.open >= max_requests) {
      throw full(503, `hosted services already have ${max_requests} open requests here`);
    }
    this.open++;
    const releases = [this.services.add(service), this.clients.add(client ?? '')];
    return () => {
      this.open--;
      for (const release of releases) release();
    };
  }
}

function full(status: number, message: string): HttpError {
  return new HttpError(status, 'too_many_requests', message, {}, { 'retry-after': '1' });
}
