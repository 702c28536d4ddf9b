// The plane's reads of the ledger.
import { accountKey, daCursorKey, SOLE_KEY, tables } from '@iroha-ts/ledger';
import {
  type AccountId,
  accountIdOf,
  type DaBlob,
  type DaCursor,
  type DaSlot,
  type DaStanding,
  type DaStatement,
  DEFAULT_CATALOG,
  DEFAULT_DA_POLICY,
  formatDaSlot,
} from '@iroha-ts/model';
import type { PlaneContext } from '@iroha-ts/planes';
import { sleep } from '@iroha-ts/platform';
import { blobNotFound } from './refusals.js';

const POLL_MS = 50;
const MAX_WAIT_MS = 10_000;
const SEQUENCES_TRIED_IN_ORDER = 16;
const LEAP = 2 ** 20;

export class Records {
  constructor(private readonly ledger: PlaneContext['ledger']) {}

  find(ticket: string): Promise<DaBlob | undefined> {
    return this.ledger.get(tables.daBlobs, ticket);
  }

  async require(ticket: string): Promise<DaBlob> {
    const blob = await this.find(ticket);
    if (blob) return blob;
    throw blobNotFound(ticket);
  }

  /** The record once it passes the test, or else as it is after some seconds. */
  async awaited(
    ticket: string,
    isReady: (blob: DaBlob) => boolean,
    signal: AbortSignal,
  ): Promise<DaBlob> {
    for (const endMs = performance.now() + MAX_WAIT_MS; performance.now() < endMs;) {
      const blob = await this.find(ticket);
      if (blob && isReady(blob)) return blob;
      await sleep(POLL_MS, signal);
    }
    return this.require(ticket);
  }

  atSlot(slot: DaSlot): Promise<DaBlob | undefined> {
    return this.by('slot', formatDaSlot(slot));
  }

  async *all(): AsyncGenerator<DaBlob> {
    for await (const [, blob] of this.ledger.scan(tables.daBlobs)) yield blob;
  }

  async blockTimeMs(): Promise<number> {
    return (await this.ledger.context()).prev_time_ms;
  }

  async standing(statement: DaStatement): Promise<DaStanding & { holder: DaBlob | undefined }> {
    const { ledger } = this;
    const owner = accountIdOf(statement.submitter);
    // A cursor moves together with its slot. Reading it first, a repeat never looks stale.
    const [policy, catalog, account, cursor, usage, counts, named] = await Promise.all([
      ledger.get(tables.daPolicy, SOLE_KEY),
      ledger.get(tables.catalog, SOLE_KEY),
      ledger.get(tables.accounts, accountKey(owner)),
      ledger.get(tables.daCursors, daCursorKey(statement, owner)),
      ledger.get(tables.daUsage, accountKey(owner)),
      ledger.get(tables.daCounts, SOLE_KEY),
      statement.alias === null ? undefined : this.by('alias', statement.alias),
    ]);
    const holder = await this.atSlot(statement);
    return {
      policy: policy ?? DEFAULT_DA_POLICY,
      catalog: catalog ?? DEFAULT_CATALOG,
      isRegistered: account !== undefined,
      isSlotTaken: holder !== undefined,
      cursor,
      aliasOwner: named?.owner,
      usage,
      pooledBytes: counts?.pooled_bytes ?? 0,
      holder,
    };
  }

  /** It goes on from the lane's mark. Past a run of taken sequences it leaps by a random amount. */
  async cursor(place: Omit<DaSlot, 'sequence'>, account: AccountId): Promise<DaCursor> {
    const [last, mark] = await Promise.all([
      this.ledger.get(tables.daCursors, daCursorKey(place, account)),
      this.ledger.get(tables.daCursors, daCursorKey(place)),
    ]);
    let sequence = Math.max(last ?? -1, mark ?? -1) + 1;
    for (let tried = 1; Number.isSafeInteger(sequence); tried++) {
      if (!(await this.atSlot({ ...place, sequence }))) {
        return { last_sequence: last ?? null, next_sequence: sequence };
      }
      sequence += tried < SEQUENCES_TRIED_IN_ORDER ? 1 : 1 + Math.floor(Math.random() * LEAP);
    }
    return { last_sequence: last ?? null, next_sequence: null };
  }

  private async by(index: 'slot' | 'alias', term: string): Promise<DaBlob | undefined> {
    for await (const [, blob] of this.ledger.find(tables.daBlobs, index, term)) return blob;
    return undefined;
  }
}
