import { randomUUID } from 'node:crypto';
import type { StateExportPage, StoredBlock } from '@iroha-ts/contracts';
import type { ChainServices } from '../chain/chain-services.js';
import type { LinkedCommit } from './snapshot-message.js';

/** Rebuilding a large state takes long, and asking again only adds work. */
const SEAL_TIMEOUT_MS = 1_800_000;

/**
 * One attempt's data in Kura and the executor. Nothing reads it before `install`, and the next
 * attempt discards it.
 */
export class SnapshotStaging {
  private readonly attempt = randomUUID();

  constructor(
    private readonly services: ChainServices,
    private readonly payloadReachMs: number,
  ) {}

  /** Kura goes first: once it has agreed, no earlier attempt can be installed. */
  async begin(): Promise<void> {
    const { services, attempt } = this;
    await services.call('kura', (signal) => services.kura.beginSnapshot({ attempt }, { signal }));
    await services.call('executor', (signal) =>
      services.executor.beginStateImport({ attempt }, { signal }),
    );
  }

  async addChanges(linked: readonly LinkedCommit[]): Promise<void> {
    const { services, attempt } = this;
    const changes = linked.map(({ commit, previous_result }) => ({
      commit,
      previousResult: previous_result,
    }));
    await services.call('kura', (signal) =>
      services.kura.stageValidatorChanges({ attempt, changes }, { signal }),
    );
  }

  async addEntries(entries: StateExportPage['entries']): Promise<void> {
    const { services, attempt } = this;
    await services.call('executor', (signal) =>
      services.executor.stageStateImport({ attempt, entries }, { signal }),
    );
  }

  /** Has the executor check the entries against the root in this `BlockCommit` frame. */
  async sealState(commit: Uint8Array): Promise<void> {
    const { services, attempt } = this;
    await services.call('executor', (signal) =>
      services.executor.sealStateImport(
        { attempt, commit },
        { signal, timeoutMs: SEAL_TIMEOUT_MS },
      ),
    );
  }

  /** Highest first. */
  async addBlocks(blocks: StoredBlock[]): Promise<void> {
    const { services, attempt } = this;
    await services.call('kura', (signal) =>
      services.kura.stageBlocks({ attempt, blocks }, { signal }),
    );
  }

  /** The commit point. The executor takes up its sealed state when it next looks at Kura. */
  async install(height: number): Promise<void> {
    const { services, attempt, payloadReachMs } = this;
    await services.call('kura', (signal) =>
      services.kura.installSnapshot({ attempt, height, payloadReachMs }, { signal }),
    );
  }
}
