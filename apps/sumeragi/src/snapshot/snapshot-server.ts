import { status } from '@grpc/grpc-js';
import { CodedError } from '@iroha-ts/codec';
import type { StoredBlock } from '@iroha-ts/contracts';
import type { PublicKey } from '@iroha-ts/crypto';
import {
  BlockCommitFrame,
  BlockReportFrame,
  BlockResultFrame,
  GENESIS_HEIGHT,
} from '@iroha-ts/model';
import { type ExecutorRpc, type KuraRpc, RpcError, type ServiceContext } from '@iroha-ts/platform';
import { inBackground } from '../background.js';
import type { Links } from '../network/links.js';
import {
  MAX_PAGE_BLOCKS,
  MAX_PAGE_CHANGES,
  MAX_PAGE_ENTRIES,
  type SnapshotAnswer,
  type SnapshotQuery,
  type SnapshotRefusal,
} from './snapshot-message.js';
import { rewordedReport } from './window.js';

/** The largest block and its report still fit one message after this much. */
const PAGE_BYTES = 1024 * 1024;

const REFUSALS: Partial<Record<status, SnapshotRefusal>> = {
  [status.RESOURCE_EXHAUSTED]: 'busy',
  [status.OUT_OF_RANGE]: 'not_kept',
};

/** Answers newcomers from what Kura and the executor have stored, so consensus never waits for it. */
export class SnapshotServer {
  private readonly serving = new Set<PublicKey>();

  constructor(
    private readonly context: ServiceContext,
    private readonly stores: { readonly kura: KuraRpc; readonly executor: ExecutorRpc },
  ) {}

  /** Takes one query at a time from each peer. */
  listen(links: Links): void {
    links.on('SnapshotQuery', (from, { id, query }) => {
      if (this.serving.has(from)) return;
      this.serving.add(from);
      const answered = this.answer(from, query).then((answer) => {
        this.serving.delete(from);
        links.send([from], { kind: 'SnapshotAnswer', value: { id, answer } });
      });
      inBackground(this.context, answered);
    });
  }

  /** Any failure to read is a refusal, since the newcomer does better to ask another peer than to wait. */
  async answer(from: PublicKey, query: SnapshotQuery): Promise<SnapshotAnswer> {
    try {
      return await this.read(from, query);
    } catch (error) {
      if (!(error instanceof CodedError)) throw error;
      this.context.log.debug({ peer: from, cause: error.message }, 'refused a snapshot query');
      return refused((error instanceof RpcError && REFUSALS[error.status]) || 'unavailable');
    }
  }

  private async read(reader: PublicKey, query: SnapshotQuery): Promise<SnapshotAnswer> {
    const { signal } = this.context;
    switch (query.kind) {
      case 'Changes':
        return this.changes(query.value.after_height, query.value.through_height);
      case 'Offer':
        return this.offer(reader);
      case 'State': {
        const { kind, value } = query;
        const limits = { maxCount: MAX_PAGE_ENTRIES, maxBytes: PAGE_BYTES };
        const request = {
          reader,
          height: value.height,
          after: value.after ?? undefined,
          ...limits,
        };
        return { kind, value: await this.stores.executor.readStateExport(request, { signal }) };
      }
      case 'Window': {
        const blocks = await this.blocksDown(query.value.from_height, MAX_PAGE_BLOCKS, true);
        const window = blocks.map(({ commit, body, report }) => ({
          commit,
          body,
          report: rewordedReport(BlockReportFrame.decode(report), ''),
        }));
        return window.length > 0 ? { kind: 'Window', value: window } : refused('not_kept');
      }
    }
  }

  private async changes(afterHeight: number, throughHeight: number): Promise<SnapshotAnswer> {
    const { signal } = this.context;
    // Kura runs ahead of the stored state, and a later offer must not be below a change.
    const { height } = await this.stores.executor.getChainState({}, { signal });
    const { changes } = await this.stores.kura.getValidatorChanges(
      { afterHeight, throughHeight: Math.min(throughHeight, height), maxCount: MAX_PAGE_CHANGES },
      { signal },
    );
    const value = changes.map(({ commit, previousResult }) => ({
      commit,
      previous_result: previousResult,
    }));
    return { kind: 'Changes', value };
  }

  private async offer(reader: PublicKey): Promise<SnapshotAnswer> {
    const { signal, log } = this.context;
    const { height } = await this.stores.executor.openStateExport({ reader }, { signal });
    if (height <= GENESIS_HEIGHT) return refused('at_genesis');
    const [own, previous] = await this.blocksDown(height, 2, false);
    if (!own || !previous) return refused('not_kept');
    log.info({ peer: reader, height }, 'serving a snapshot');
    const previous_result = BlockResultFrame.encode(
      BlockCommitFrame.decode(previous.commit).result,
    );
    return { kind: 'Offer', value: { commit: own.commit, previous_result } };
  }

  private async blocksDown(
    fromHeight: number,
    maxCount: number,
    whole: boolean,
  ): Promise<StoredBlock[]> {
    const parts = { withBody: whole, withReport: whole, withEvents: false };
    const request = { fromHeight, maxCount, maxBytes: PAGE_BYTES, descending: true, ...parts };
    return (await this.stores.kura.getBlocks(request, { signal: this.context.signal })).blocks;
  }
}

function refused(value: SnapshotRefusal): SnapshotAnswer {
  return { kind: 'Refused', value };
}
