// A receipt leaves only when the ledger has recorded the blob. So the replay rules are the ledger's,
// and hold across peers and restarts.
import type { GovernanceKey, IngestSetting, PreparedBlob } from '@iroha-ts/da';
import {
  accountIdOf,
  type DaBlob,
  type DaIngestReply,
  type DaIngestRequest,
  daInstruction,
  daReceiptMessage,
  daRefusal,
  daSchemeOf,
  daShardCount,
  type DaStanding,
  type DaStatement,
  daStatementHash,
  daStatementOf,
  formatDaSlot,
} from '@iroha-ts/model';
import { type PlaneContext, TransactionRejected } from '@iroha-ts/planes';
import type { Keeper, KeeperModules } from './keeper.js';
import { MemoryBudget } from './memory-budget.js';
import { isRefusal, refusal } from './refusals.js';

const BUDGET_BYTES = 256 * 1024 * 1024;

interface Settled {
  readonly record: DaBlob;
  readonly duplicate: boolean;
}

export class Ingest {
  private readonly budget = new MemoryBudget(BUDGET_BYTES);

  constructor(
    private readonly plane: Pick<PlaneContext, 'identity' | 'directory' | 'submit' | 'signal'>,
    private readonly governanceKey: GovernanceKey | undefined,
    private readonly keeper: Keeper,
    private readonly modules: KeeperModules,
  ) {}

  async take(body: Uint8Array, isJson: boolean): Promise<DaIngestReply> {
    const { metrics } = this.modules;
    const startMs = performance.now();
    try {
      const request = await this.read(body, isJson);
      const { record, duplicate } = await this.settle(request);
      const reply = await this.finish(record, duplicate).catch(async (error: unknown) => {
        if (!isLoss(error) || !(await this.refill(record, request))) throw error;
        return this.finish(record, duplicate);
      });
      metrics.ingests.inc({ outcome: duplicate ? 'duplicate' : 'accepted' });
      if (!duplicate) {
        metrics.ingestedBytes.inc(record.total_size);
        metrics.ingestTime.observe(performance.now() - startMs);
      }
      return reply;
    } catch (error) {
      metrics.ingests.inc({ outcome: isRefusal(error) ? error.code : 'failed' });
      throw error;
    }
  }

  private async read(body: Uint8Array, isJson: boolean): Promise<DaIngestRequest> {
    const { chain } = (await this.plane.identity()).constants;
    return this.budget.hold(2 * body.length, () =>
      this.modules.heavy.run('readRequest', body, isJson, chain),
    );
  }

  private async settle(request: DaIngestRequest): Promise<Settled> {
    const { records, locks } = this.modules;
    const { chain } = (await this.plane.identity()).constants;
    const statement = daStatementOf(request);
    const standing = await records.standing(statement);
    const { holder, policy, catalog } = standing;
    if (holder?.statement_hash === daStatementHash(chain, statement)) {
      return { record: holder, duplicate: true };
    }
    // Only its fingerprint tells whether another request for the same bytes is a repeat.
    requireAdmitted(
      statement,
      holder && mayRepeat(holder, statement) ? unused(standing) : standing,
    );

    const scheme = daSchemeOf(catalog, request.lane_id);
    const nowUnix = Math.floor(Date.now() / 1000);
    return this.prepared(request, { policy, scheme, nowUnix }, (blob) => {
      const ticket = blob.receipt.storage_ticket;
      return locks.with(
        [ticket],
        async () => (await this.earlier(statement, ticket)) ?? this.record(request, blob),
      );
    });
  }

  /** The shards count against the budget until `use` has ended. */
  private async prepared<T>(
    request: DaIngestRequest,
    terms: Pick<IngestSetting, 'policy' | 'scheme' | 'nowUnix'>,
    use: (blob: PreparedBlob) => Promise<T>,
  ): Promise<T> {
    const { chain } = (await this.plane.identity()).constants;
    const setting = { ...terms, chain, governanceKey: this.governanceKey };
    const bytes = request.payload.length + daShardCount(request) * request.chunk_size;
    return this.budget.hold(bytes, async () =>
      use(await this.modules.heavy.run('prepareBlob', request, setting)),
    );
  }

  /** A repeated request brings a lost blob back, if it still gives the recorded manifest. */
  private async refill(record: DaBlob, request: DaIngestRequest): Promise<boolean> {
    const { policy } = await this.modules.records.standing(daStatementOf(request));
    const terms = { policy, scheme: record.proof_scheme, nowUnix: record.receipt.queued_at_unix };
    return this.prepared(request, terms, async (blob) => {
      if (blob.receipt.manifest_hash !== record.manifest_hash) return false;
      await this.keeper.refill(record, blob);
      return true;
    });
  }

  /** The record that this request repeats. It throws if the ledger would now refuse the request. */
  private async earlier(statement: DaStatement, ticket: string): Promise<Settled | undefined> {
    const { records } = this.modules;
    const standing = await records.standing(statement);
    const { holder } = standing;
    if (holder?.storage_ticket === ticket && mayRepeat(holder, statement)) {
      return { record: holder, duplicate: true };
    }
    const twin = holder ? undefined : await records.find(ticket);
    if (twin && !mayRepeat(twin, statement)) {
      const message =
        'this blob is already recorded under another alias or owner: give it another client_blob_id';
      throw refusal('duplicate_blob', message);
    }
    if (twin) {
      const message = `this blob is already recorded, at lane/epoch/sequence ${formatDaSlot(twin)}`;
      throw refusal('duplicate_blob', message, { sequence: twin.sequence });
    }
    requireAdmitted(statement, standing);
    return undefined;
  }

  /** The shards are durable here before the ledger promises them. */
  private async record(request: DaIngestRequest, blob: PreparedBlob): Promise<Settled> {
    const { store, records } = this.modules;
    const { manifest_hash: hash, storage_ticket: ticket } = blob.receipt;
    const statement = daStatementOf(request);
    await this.plane.directory.gather();
    const { signer, constants } = await this.plane.identity();
    await this.stage(blob, Date.now() + 2 * constants.max_transaction_lifetime_ms);
    const value = {
      statement,
      signature: request.signature,
      retention: blob.manifest.retention_policy,
      receipt: { ...blob.receipt, operator_signature: signer.sign(daReceiptMessage(blob.receipt)) },
      kzg_commitment: blob.kzgCommitment,
    };
    try {
      await this.plane.submit([daInstruction({ kind: 'RecordCommitment', value })]);
      return { record: await records.require(ticket), duplicate: false };
    } catch (error) {
      // After any other failure the transaction may yet be applied, so the shards stay.
      if (!(error instanceof TransactionRejected)) throw error;
      if ((await records.find(ticket))?.manifest_hash !== hash) await store.remove(hash);
      const settled = await this.earlier(statement, ticket);
      if (settled) return settled;
      throw refusal('commitment_rejected', `the ledger rejected the commitment: ${error.message}`);
    }
  }

  /** If this process dies now, a sweep deletes the files once their transaction has expired. */
  private async stage(blob: PreparedBlob, untilMs: number): Promise<void> {
    const { store } = this.modules;
    const { manifest_hash: hash, storage_ticket: ticket } = blob.receipt;
    try {
      await store.mark(hash, { ticket, judged_from_ms: untilMs });
      await store.putDescriptor(hash, blob.descriptor);
      await store.putShards(hash, [...blob.shards.entries()]);
    } catch (error) {
      await store.remove(hash);
      throw error;
    }
  }

  private async finish(record: DaBlob, duplicate: boolean): Promise<DaIngestReply> {
    const { storage_ticket: ticket, sequence, receipt, operator_key } = record;
    const spread = await this.keeper.spread(record);
    const isBundled = (blob: DaBlob): boolean => blob.location !== null;
    const { location } = await this.modules.records.awaited(ticket, isBundled, this.plane.signal);
    return { duplicate, sequence, receipt, operator_key, location, ...spread };
  }
}

function isLoss(error: unknown): boolean {
  return isRefusal(error) && ['blob_unavailable', 'too_few_shards'].includes(error.code);
}

function mayRepeat(holder: DaBlob, statement: DaStatement): boolean {
  return (
    holder.owner === accountIdOf(statement.submitter) &&
    holder.receipt.blob_hash === statement.blob_hash &&
    holder.alias === statement.alias
  );
}

/** The standing of a request that asks for no new sequence and no new room. */
function unused(standing: DaStanding): DaStanding {
  const usage = { used_bytes: 0, quota_bytes: Number.MAX_SAFE_INTEGER };
  return { ...standing, isSlotTaken: false, cursor: undefined, usage };
}

function requireAdmitted(statement: DaStatement, standing: DaStanding): void {
  const refused = daRefusal(statement, standing);
  if (refused) throw refusal(refused.code, refused.message);
}
