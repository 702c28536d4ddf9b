import { Client } from '@iroha-ts/client';
import { toHex } from '@iroha-ts/codec';
import { Admission, QueueState, SumeragiService } from '@iroha-ts/contracts';
import { parsePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { envelopeToNoritoBody } from '@iroha-ts/model';
import {
  connectExecutor,
  connectKura,
  defineService,
  internalSection,
  isUnavailable,
  listenerSection,
  retry,
  z,
} from '@iroha-ts/platform';
import { waitFor } from '@iroha-ts/testing';
import { TestChain, TestPeer } from '@iroha-ts/testing/services';
import { Controller } from '@nestjs/common';
import { GrpcMethod } from '@nestjs/microservices';
import { toriiService } from './service.js';

/** What the stand-in for Sumeragi holds and answers. Tests change it. */
class Queue {
  /** The transactions of each Submit call. */
  batches = [];
  /** Queue statuses by hash. */
  statuses = new Map();
  admission = Admission.ADMISSION_ACCEPTED;
  depth = { depth: 3, capacity: 100, saturated: false };
  /** Submit answers once this resolves. */
  gate = Promise.resolve();
}

function sumeragiStandIn(state) {
  @Controller()
  class StandIn {
    @GrpcMethod('Sumeragi', 'submit')
    async submit({ transactions }) {
      const { queue } = state;
      queue.batches.push(transactions);
      await queue.gate;
      return { admissions: transactions.map(() => queue.admission), queue: queue.depth, height: 1 };
    }

    @GrpcMethod('Sumeragi', 'getQueueStatus')
    getQueueStatus({ hashes }) {
      const unknown = {
        state: QueueState.QUEUE_STATE_UNKNOWN,
        payloadDigest: new Uint8Array(),
        expiresAtMs: 0,
      };
      return {
        statuses: hashes.map((hash) => ({ ...unknown, ...state.queue.statuses.get(toHex(hash)) })),
      };
    }

    @GrpcMethod('Sumeragi', 'listQueued')
    listQueued() {
      return { envelopes: state.queue.batches.flat().map(({ envelope }) => envelope) };
    }

    @GrpcMethod('Sumeragi', 'getReport')
    getReport({ name }) {
      return { json: JSON.stringify({ report: name }) };
    }

    @GrpcMethod('Sumeragi', 'getStatus')
    getStatus() {
      const peers = [
        { publicKey: 'other', address: '127.0.0.1:1337', height: 1 },
        { publicKey: 'observer', address: '', height: 1 },
      ];
      const gossip = { maxBlocks: 1, blockPeriodMs: 2, maxTransactions: 3, transactionPeriodMs: 4 };
      const figures = { height: 9, view: 2, viewChanges: 5, commitTimeMs: 40, gossip };
      return { ...figures, queue: state.queue.depth, peers, publicKey: 'self', leader: 'other' };
    }
  }
  return defineService({
    name: 'sumeragi',
    config: z.object({ internal: internalSection, sumeragi: listenerSection }),
    create: ({ internal, sumeragi }) => ({
      http: { address: sumeragi.admin_address, setting: 'sumeragi.admin_address' },
      grpc: {
        address: sumeragi.address,
        setting: 'sumeragi.address',
        token: internal.token,
        services: { 'iroha.v1.Sumeragi': SumeragiService },
      },
      controllers: [StandIn],
    }),
  });
}

/** Torii, with a real Kura and executor in processes of their own and a stand-in for Sumeragi. */
export class ToriiPeer {
  queue = new Queue();
  /** How to stop each service that is running. */
  private readonly stoppers = new Map();
  private kura;
  private executor;

  constructor(
    readonly peer,
    readonly chain,
  ) {}

  static create(backends, constants = {}) {
    return ToriiPeer.over(backends, new TestChain(constants));
  }

  static async over(backends, chain) {
    const at = new ToriiPeer(await TestPeer.create(backends), chain);
    await Promise.all(['kura', 'executor', 'sumeragi'].map((service) => at.start(service)));
    await at.start('torii');
    return at;
  }

  async start(service, environment = {}) {
    if (service === 'kura' || service === 'executor') {
      const process = this.peer.spawn(service);
      this.stoppers.set(service, () => process.signal('SIGKILL'));
      return undefined;
    }
    const definition = service === 'torii' ? toriiService : sumeragiStandIn(this);
    const running = await this.peer.host([definition], environment);
    this.stoppers.set(service, () => running.stop());
    return running;
  }

  /** Starts another Torii before the same services, and gives its URL. */
  async replica(environment = {}) {
    const { kura, executor, sumeragi } = this.peer.document;
    const twin = await this.peer.twin({ kura, executor, sumeragi });
    await twin.host([toriiService], environment);
    await twin.ready('torii');
    return twin.url('torii', '');
  }

  stop(service) {
    return this.stoppers.get(service)();
  }

  /** Runs `act` while a service is down, and waits for the peer to be whole again. */
  async without(service, act) {
    await this.stop(service);
    try {
      await act();
    } finally {
      await this.start(service);
      await this.peer.ready('torii');
    }
  }

  resetQueue() {
    this.queue = new Queue();
  }

  append(block) {
    const kura = (this.kura ??= this.peer.client(connectKura, 'kura'));
    return patiently(() => kura.append({ blocks: [block.stored] }));
  }

  /** Commits a block as Sumeragi would, and waits until it can be read. */
  async commit(block) {
    const executor = (this.executor ??= this.peer.client(connectExecutor, 'executor'));
    await this.append(block);
    await patiently(() => executor.apply(block.applyRequest));
    await waitFor(
      async () => (await executor.getChainState({})).height >= block.height,
      'the state',
    );
  }

  async begin() {
    await this.commit(this.chain.blocks[0]);
    await this.peer.ready('torii');
    return this;
  }

  /** Takes a `LongChain` from genesis to its snapshot. Like Sumeragi, it brings no events. */
  async installSnapshot() {
    for (const { stored } of this.chain.blocks.slice(1)) stored.events = new Uint8Array();
    const install = await this.chain.stageBlocks(this.kura, 'only');
    await this.chain.stageState(this.executor, 'only');
    await install();
    await waitFor(async () => (await this.get('/status')).body.blocks === 9, 'the snapshot');
  }

  /** Commits one transaction, which has to be applied. */
  async apply(instructions, fields = {}) {
    const block = this.chain.commit([this.chain.sign(instructions, fields)]);
    expect(block.execution.report.transactions[0].rejection).toBeNull();
    await this.commit(block);
    return block;
  }

  /** A client that signs as `account`, such as `ALICE`. */
  client(account, options = {}) {
    return new Client({
      toriiUrl: this.peer.url('torii', '/'),
      chain: this.chain.ledger.context.constants.chain,
      privateKey: parsePrivateKey(account.privateKey),
      crypto: nativeCrypto,
      readRetries: 0,
      ...options,
    });
  }

  postJson(path, json, headers = {}) {
    const body = typeof json === 'string' ? json : JSON.stringify(json);
    return this.post(body, { 'content-type': 'application/json', ...headers }, path);
  }

  get(path, headers?) {
    return this.peer.get('torii', path, headers);
  }

  status(hash, query = '') {
    return this.get(`/v1/pipeline/transactions/status?hash=${encodeURIComponent(hash)}${query}`);
  }

  async post(body, headers = {}, path = '/transaction') {
    const response = await fetch(this.peer.url('torii', path), {
      method: 'POST',
      duplex: 'half',
      headers: { 'content-type': 'application/x-norito', ...headers },
      body: body.envelope ? envelopeToNoritoBody(body.envelope) : body,
    });
    const isJson = response.headers.get('content-type').includes('json');
    const content = isJson ? await response.json() : new Uint8Array(await response.arrayBuffer());
    return { status: response.status, headers: response.headers, body: content };
  }
}

function patiently(call) {
  return retry(call, {
    signal: new AbortController().signal,
    retryable: isUnavailable,
    maxDelayMs: 100,
  });
}

/** What a refusal matches. */
export function refusal(status, code, fields = {}) {
  return { status, body: { code, message: expect.any(String), ...fields } };
}
