import { AppRead, jsonOf, normalizeSoradnsName, UpdateReceipt, UpdateTerms } from '@iroha-ts/model';
import { deliver, type WaitOptions } from './delivery.js';
import { ClientError } from './errors.js';
import type { TransactionStatus } from './replies.js';
import { bodyOf } from './submission.js';
import type { Submittable } from './torii-client.js';
import type { ReadOptions, Transport } from './transport.js';

const REJECTED = 422;
const EXPIRED = 410;
const RECEIPT_WAIT_MS = 5000;

function urlOf(name: string, path: string): string {
  const segments = path.split('/').filter((segment) => segment !== '');
  return ['soradns', normalizeSoradnsName(name), ...segments.map(encodeSegment)].join('/');
}

function encodeSegment(segment: string): string {
  if (segment !== '.' && segment !== '..') return encodeURIComponent(segment);
  throw new ClientError('bad_option', `the path of an app's route cannot hold ${segment}`);
}

export function statusOf({ hash, status, height, rejection }: UpdateReceipt): TransactionStatus {
  return {
    hash,
    kind: status,
    block_height: height ?? undefined,
    rejection: rejection ?? undefined,
  };
}

/** The deterministic handlers of apps, reached under Torii's own host. */
export class Apps {
  constructor(private readonly transport: Transport) {}

  /** Asks a query handler. A call that fails resolves, with a `rejection`. */
  read(
    name: string,
    path: string,
    args: Readonly<Record<string, unknown>> = {},
    options: ReadOptions = {},
  ): Promise<AppRead> {
    const body = { type: 'application/json', content: jsonOf(args) };
    const request = { ...options, body, answers: [REJECTED] };
    return this.transport.read(urlOf(name, path), AppRead, request);
  }

  /** The contract and entry point of an update handler, by the peer's word. */
  terms(name: string, path: string, options: ReadOptions = {}): Promise<UpdateTerms> {
    return this.transport.read(urlOf(name, path), UpdateTerms, options);
  }

  /** Sends a signed update until it is final, as `submitAndWait` does, and gives its receipt. */
  async send(
    name: string,
    path: string,
    { envelope, hash }: Submittable,
    options: WaitOptions = {},
  ): Promise<UpdateReceipt> {
    const { transport } = this;
    const url = urlOf(name, path);
    const body = bodyOf(envelope, {}, transport.context);
    let receipt: UpdateReceipt | undefined;
    const send = async (signal: AbortSignal): Promise<void> => {
      const answers = [REJECTED, EXPIRED];
      const request = { body, signal, waitMs: RECEIPT_WAIT_MS, answers, once: true };
      receipt = transport.decode(UpdateReceipt, await transport.send(url, request));
    };
    // The route has no status to ask for: a transaction that is not final is sent again.
    const poll = (): Promise<TransactionStatus | undefined> =>
      Promise.resolve(receipt && receipt.status !== 'Queued' ? statusOf(receipt) : undefined);
    await deliver({ hash, send, poll }, options);
    return receipt as UpdateReceipt;
  }
}
