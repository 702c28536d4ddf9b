import { CodedError } from '@iroha-ts/codec';
import type { StoredBlock } from '@iroha-ts/contracts';
import type { HashFunction } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { type BlockCommit, BlockCommitFrame, type ChainContext } from '@iroha-ts/model';
import { RpcError } from '@iroha-ts/platform';
import type { ChainServices } from '../chain/chain-services.js';
import { PeerFault } from '../network/peer-fault.js';
import type { AnswerOf, SnapshotSource } from './snapshot-source.js';
import { SnapshotStaging } from './snapshot-staging.js';
import { ValidatorTrail } from './validator-trail.js';
import { payloadReachMs, WindowWalk } from './window.js';

export interface DownloadModules {
  readonly services: ChainServices;
  /** What this peer's own genesis gave, which is all that it trusts. */
  readonly genesis: { readonly commit: BlockCommit; readonly context: ChainContext };
  readonly maxStateBytes: number;
  readonly onProgress: (progress: string) => void;
}

/** Counted against the limit besides an entry's bytes, so that tiny entries cannot fill memory. */
const ENTRY_OVERHEAD_BYTES = 64;

/** One attempt to take a whole snapshot from one source. */
export class SnapshotDownload {
  private readonly hasher: HashFunction;
  private readonly reachMs: number;
  private readonly trail: ValidatorTrail;
  private readonly staging: SnapshotStaging;

  constructor(
    private readonly modules: DownloadModules,
    private readonly source: SnapshotSource,
  ) {
    const { commit, context } = modules.genesis;
    this.hasher = nativeCrypto.hashFunction(context.constants.default_hash);
    this.reachMs = payloadReachMs(context.constants);
    this.trail = new ValidatorTrail(this.hasher, context.genesis_hash, commit, this.reachMs);
    this.staging = new SnapshotStaging(modules.services, this.reachMs);
  }

  /** Gives the installed height. A lie is a `PeerFault`, and nothing of that attempt is used. */
  async run(): Promise<number> {
    await this.staging.begin();
    // Most changes come before the offer, since the source holds its read open only briefly.
    await this.followChanges(Number.MAX_SAFE_INTEGER);
    const offer = await this.source.ask({ kind: 'Offer' });
    const { height } = blaming('the offer', () => BlockCommitFrame.decode(offer.commit)).header;
    await this.followChanges(height);
    const commit = blaming(`the offered block ${height}`, () => this.trail.open(offer));
    await this.fetchState(height, offer.commit);
    await this.fetchWindow(commit);
    await this.staging.install(height);
    return height;
  }

  private async followChanges(through_height: number): Promise<void> {
    for (;;) {
      const after_height = this.trail.height;
      this.modules.onProgress(`following the validators, at height ${after_height}`);
      const changes = await this.source.ask({
        kind: 'Changes',
        value: { after_height, through_height },
      });
      if (changes.length === 0) return;
      for (const change of changes) {
        blaming(`the change after height ${this.trail.height}`, () => this.trail.follow(change));
      }
      await this.staging.addChanges(changes);
    }
  }

  private async fetchState(height: number, commit: Uint8Array): Promise<void> {
    const { maxStateBytes, onProgress } = this.modules;
    let page: AnswerOf<'State'> = { entries: [], last: false };
    for (let bytes = 0; !page.last;) {
      onProgress(`fetching the state of height ${height}, ${bytes} bytes so far`);
      const end = page.entries.at(-1);
      const after: { table: number; key: Uint8Array } | null = end
        ? { table: end.table, key: end.key }
        : null;
      page = await this.source.ask({ kind: 'State', value: { height, after } });
      if (page.entries.length === 0 && !page.last) throw lie('a page of its state is empty');
      for (const { key, value } of page.entries) {
        bytes += key.length + value.length + ENTRY_OVERHEAD_BYTES;
      }
      if (bytes > maxStateBytes) {
        const message = `its state is larger than snapshot.max_state_bytes, ${maxStateBytes}`;
        throw new PeerFault('oversized', message);
      }
      await this.staging.addEntries([...page.entries]).catch(blameForState);
    }
    onProgress(`checking the state of height ${height}`);
    await this.staging.sealState(commit).catch(blameForState);
  }

  private async fetchWindow(commit: BlockCommit): Promise<void> {
    const walk = new WindowWalk(this.hasher, this.trail, commit, this.reachMs);
    for (let from_height = walk.nextHeight; from_height; from_height = walk.nextHeight) {
      this.modules.onProgress(`fetching recent blocks, down to height ${from_height}`);
      const blocks = await this.source.ask({ kind: 'Window', value: { from_height } });
      if (blocks.length === 0) throw lie('a page of its blocks is empty');
      const checked: StoredBlock[] = [];
      for (const block of blocks) {
        const height = walk.nextHeight;
        if (height !== undefined) checked.push(blaming(`block ${height}`, () => walk.take(block)));
      }
      await this.staging.addBlocks(checked);
    }
  }
}

function lie(message: string): PeerFault {
  return new PeerFault('bad_snapshot', message);
}

function blaming<T>(subject: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof CodedError ? lie(`${subject}: ${error.message}`) : error;
  }
}

function blameForState(error: unknown): never {
  const isLie = error instanceof RpcError && error.code === 'bad_state';
  throw isLie ? lie(`its state: ${error.message}`) : error;
}
