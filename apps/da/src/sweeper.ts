import { type DaBlob, daInstruction } from '@iroha-ts/model';
import { type PlaneContext, TransactionRejected } from '@iroha-ts/planes';
import { errorMessage } from '@iroha-ts/platform';
import type { DaSettings } from './config.js';
import type { Keeper, KeeperModules } from './keeper.js';
import type { RingView } from './ring.js';

const MAX_RETIREMENTS = 256;

/** Goes through the ledger's blobs: repairs them, retires the expired, and deletes what is gone. */
export class Sweeper {
  /** The hashes of the blobs that needed nothing more while the ring had these members. */
  private settled = { members: '', hashes: new Set<string>() };
  private lastSweepMs = Date.now();

  constructor(
    private readonly plane: Pick<PlaneContext, 'submit' | 'log' | 'signal'>,
    private readonly settings: DaSettings,
    private readonly keeper: Keeper,
    private readonly modules: KeeperModules,
  ) {}

  async sweep(): Promise<void> {
    const { records, ring, store, metrics } = this.modules;
    metrics.unreachablePeers.set(await ring.survey());
    const view = await ring.view();
    const nowMs = Date.now();
    const next = { members: view.members.join(), hashes: new Set<string>() };
    const listed = new Set<string>();
    const expired: DaBlob[] = [];
    let damaged = 0;
    for await (const blob of records.all()) {
      this.plane.signal.throwIfAborted();
      listed.add(blob.manifest_hash);
      if (expired.length < MAX_RETIREMENTS && this.mayRetire(blob, view, nowMs)) expired.push(blob);
      if (!view.members.includes(view.self)) continue;
      try {
        if (await this.visit(blob, next.members, nowMs)) next.hashes.add(blob.manifest_hash);
      } catch (error) {
        if (damaged++ > 0) continue;
        const facts = { ticket: blob.storage_ticket, cause: errorMessage(error) };
        this.plane.log.warn(facts, "this peer's share of a DA blob cannot be restored now");
      }
    }
    this.settled = next;
    this.lastSweepMs = nowMs;
    metrics.blobs.set({ state: 'whole' }, listed.size - damaged);
    metrics.blobs.set({ state: 'damaged' }, damaged);
    for await (const hash of store.marked()) if (!listed.has(hash)) await this.collect(hash);
    metrics.storedBytes.set(await store.usedBytes());
    await this.retire(expired);
  }

  private async visit(blob: DaBlob, members: string, nowMs: number): Promise<boolean> {
    const hash = blob.manifest_hash;
    // Each blob has its own moment in the interval, so the reads are spread over it.
    const { scrub_interval_ms: intervalMs } = this.settings;
    const roundAt = (ms: number): number =>
      Math.floor((ms + parseInt(hash.slice(0, 10), 16)) / intervalMs);
    const isScrub =
      roundAt(nowMs) !== roundAt(this.lastSweepMs) || this.modules.reader.suspects.has(hash);
    const isSettled = this.settled.members === members && this.settled.hashes.has(hash);
    return (isSettled && !isScrub) || this.keeper.tend(blob, isScrub);
  }

  /** Each peer gives those before it a sweep's time, so that usually only one asks. */
  private mayRetire(blob: DaBlob, { self, members }: RingView, nowMs: number): boolean {
    const rank = members.indexOf(self);
    const dueMs = blob.expires_at_ms + rank * this.settings.sweep_interval_ms;
    return rank >= 0 && blob.location !== null && nowMs >= dueMs;
  }

  private async retire(blobs: readonly DaBlob[]): Promise<void> {
    if (blobs.length === 0) return;
    const instructions = blobs.map(({ storage_ticket }) =>
      daInstruction({ kind: 'RetireBlob', value: { storage_ticket } }),
    );
    try {
      await this.plane.submit(instructions);
    } catch (error) {
      if (!(error instanceof TransactionRejected)) throw error;
      this.plane.log.debug({ cause: error.message }, 'expired DA blobs wait for the next sweep');
    }
  }

  private async collect(hash: string): Promise<void> {
    const { store, records, reader, locks, metrics } = this.modules;
    const mark = await store.markOf(hash);
    if (!mark) return;
    await locks.with([mark.ticket], async () => {
      const timeMs = await records.blockTimeMs();
      if (timeMs < ((await store.markOf(hash))?.judged_from_ms ?? Infinity)) return;
      if ((await records.find(mark.ticket))?.manifest_hash === hash) return;
      await store.remove(hash);
      reader.suspects.delete(hash);
      metrics.collected.inc();
    });
  }
}
