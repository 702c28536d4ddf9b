import type {
  CertifiedBlock,
  ChainTip,
  ListLivePayloadsRequest,
  StoredBlock,
} from '@iroha-ts/contracts';
import { type Hash, hashFromBytes, hashToBytes } from '@iroha-ts/crypto';
import {
  type BlockCommit,
  BlockCommitFrame,
  BlockHeaderFrame,
  type BlockReport,
  BlockReportFrame,
  type BlockResult,
  BlockResultFrame,
  type ChainContext,
  ChainContextFrame,
} from '@iroha-ts/model';
import {
  type ExecutorRpc,
  isUnavailable,
  type KuraRpc,
  OutageLog,
  retry,
  RpcError,
  type ServiceContext,
} from '@iroha-ts/platform';
import type { EncodedBlock } from './encoded-block.js';

export interface Executed {
  readonly kind: 'executed';
  readonly result: BlockResult;
  readonly report: BlockReport;
  readonly nextContext: ChainContext;
  /** Passed on to Kura as they came. */
  readonly frames: { readonly report: Uint8Array; readonly events: Uint8Array };
}

export type Verdict = Executed | { readonly kind: 'invalid'; readonly reason: string };

/** Loading a large state or running a full block may take long, and asking again only adds work. */
const SLOW_CALL = { timeoutMs: 300_000 };
const LOOKUP_BATCH = 1000;

/** Kura and the executor, in model types. Every call waits out an outage until the service stops. */
export class ChainServices {
  private readonly outages: Record<'kura' | 'executor', OutageLog>;

  constructor(
    private readonly context: ServiceContext,
    readonly kura: KuraRpc,
    readonly executor: ExecutorRpc,
  ) {
    const { log, readiness } = context;
    this.outages = { kura: new OutageLog(log, 'kura'), executor: new OutageLog(log, 'executor') };
    readiness.add('kura', () => this.outages.kura.problem);
    readiness.add('executor', () => this.outages.executor.problem);
  }

  async execute({ header, body }: EncodedBlock): Promise<Verdict> {
    const request = { header: BlockHeaderFrame.encode(header), body };
    const { verdict } = await this.call('executor', (signal) =>
      this.executor.execute(request, { ...SLOW_CALL, signal }),
    );
    if (verdict === undefined) throw new Error('the executor gave no verdict');
    if (verdict.$case === 'invalid') return { kind: 'invalid', reason: verdict.value };
    const { result, report, events, nextContext } = verdict.value;
    return {
      kind: 'executed',
      result: BlockResultFrame.decode(result),
      report: BlockReportFrame.decode(report),
      nextContext: ChainContextFrame.decode(nextContext),
      frames: { report, events },
    };
  }

  /** Appends the block, which is the commit point, and then applies it. */
  async commit(block: EncodedBlock, commit: BlockCommit, { frames }: Executed): Promise<void> {
    const blocks = [{ commit: BlockCommitFrame.encode(commit), body: block.body, ...frames }];
    await this.call('kura', (signal) => this.kura.append({ blocks }, { signal }));
    const applied = { height: block.header.height, blockHash: hashToBytes(block.hash) };
    await this.call('executor', (signal) => this.executor.apply(applied, { ...SLOW_CALL, signal }));
  }

  /** Has the executor run the blocks, append them and apply them. */
  async extend(blocks: CertifiedBlock[]): Promise<void> {
    await this.call('executor', (signal) =>
      this.executor.extend({ blocks }, { ...SLOW_CALL, signal }),
    );
  }

  tip(): Promise<ChainTip> {
    return this.call('kura', (signal) => this.kura.getTip({}, { signal }));
  }

  /** What governs the height after Kura's tip. */
  async nextContext(): Promise<ChainContext> {
    const { context } = await this.call('executor', (signal) =>
      this.executor.getContext({}, { ...SLOW_CALL, signal }),
    );
    return ChainContextFrame.decode(context);
  }

  /** None for a height that Kura has not reached, or does not keep. */
  async blocks(
    fromHeight: number,
    limits: { readonly maxCount: number; readonly maxBytes: number },
    part: 'body' | 'report',
  ): Promise<StoredBlock[]> {
    const parts = { withBody: part === 'body', withReport: part === 'report', withEvents: false };
    try {
      const { blocks } = await this.call('kura', (signal) =>
        this.kura.getBlocks({ fromHeight, ...limits, ...parts }, { signal }),
      );
      return blocks;
    } catch (error) {
      if (error instanceof RpcError && error.code === 'block_not_kept') return [];
      throw error;
    }
  }

  async forEachLivePayload(visit: (digest: Hash, expiresAtMs: number) => void): Promise<void> {
    const request: ListLivePayloadsRequest = { after: undefined };
    do {
      const page = await this.call('kura', (signal) =>
        this.kura.listLivePayloads(request, { signal }),
      );
      page.expiresAtMs.forEach((expiresAtMs, index) => {
        visit(
          hashFromBytes(page.payloadDigests.subarray(index * 32, index * 32 + 32)),
          expiresAtMs,
        );
      });
      request.after = page.last;
    } while (request.after !== undefined);
  }

  /** The hash that each of these payloads was committed under, if it was. */
  async committedHashes(
    wanted: readonly { payloadDigest: Hash; expiresAtMs: number }[],
  ): Promise<Map<Hash, Hash>> {
    const found = new Map<Hash, Hash>();
    for (let start = 0; start < wanted.length; start += LOOKUP_BATCH) {
      const payloads = wanted
        .slice(start, start + LOOKUP_BATCH)
        .map(({ payloadDigest, expiresAtMs }) => ({
          digest: hashToBytes(payloadDigest),
          expiresAtMs,
        }));
      const { transactions } = await this.call('kura', (signal) =>
        this.kura.findTransactions({ hashes: [], payloads }, { signal }),
      );
      for (const { payloadDigest, hash } of transactions) {
        found.set(hashFromBytes(payloadDigest), hashFromBytes(hash));
      }
    }
    return found;
  }

  /** Repeats a call through an outage of that service. */
  async call<T>(
    service: 'kura' | 'executor',
    attempt: (signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const { signal } = this.context;
    const outage = this.outages[service];
    const answer = await retry(() => attempt(signal), {
      signal,
      retryable: isUnavailable,
      onFailure: outage.failed,
      maxDelayMs: 250,
    });
    outage.succeeded();
    return answer;
  }
}
