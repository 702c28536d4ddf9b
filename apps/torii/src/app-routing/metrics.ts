import type { ServerResponse } from 'node:http';
import { addScrapedGauge } from '@iroha-ts/platform';
import { Counter, type Registry } from 'prom-client';
import type { HostedSlots } from './hosted-slots.js';
import type { Mailboxes } from './mailboxes.js';

/** No label holds a name, since anyone may make one. */
export class AppMetrics {
  private readonly requests: Counter<'target' | 'status'>;

  constructor(registry: Registry, slots: HostedSlots, mailboxes: Mailboxes) {
    this.requests = new Counter({
      name: 'torii_app_requests_total',
      help: "Requests for apps' routes: of queries, updates and hosted services",
      labelNames: ['target', 'status'],
      registers: [registry],
    });
    addScrapedGauge(registry, {
      name: 'torii_app_open_requests',
      help: 'Requests and streams of hosted services that are in progress',
      read: () => slots.open,
    });
    addScrapedGauge(registry, {
      name: 'torii_app_pending_updates',
      help: "Updates that handlers' mailboxes have taken, and that are not final",
      read: () => mailboxes.pending,
    });
  }

  /** An answer that does not end, because either side left, has the status `cut`. */
  watch(response: ServerResponse, target: string): void {
    response.once('close', () => {
      const status = response.writableEnded ? response.statusCode : 'cut';
      this.requests.inc({ target, status });
    });
  }
}
