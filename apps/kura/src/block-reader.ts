import { status } from '@grpc/grpc-js';
import type {
  CommittedTransaction,
  FindTransactionsRequest,
  GetBlocksRequest,
  GetValidatorChangesRequest,
  ListLivePayloadsRequest,
  ListLivePayloadsResponse,
  ListTransactionPlacesRequest,
  StoredBlock,
  TransactionPlaces,
  ValidatorChange,
} from '@iroha-ts/contracts';
import { HASH_BYTES } from '@iroha-ts/crypto';
import { type Database, MAX_RPC_MESSAGE_BYTES, RpcError, unpackFrame } from '@iroha-ts/platform';
import { readLivePayloads } from './live-payloads.js';
import { readPlaces } from './sender-index.js';
import { readTip, type Tip } from './tip.js';
import { findIndexed } from './transaction-index.js';
import { readValidatorChanges } from './validator-changes.js';

const MAX_BLOCKS_PER_READ = 1024;
/** Leaves room for the framing of a full reply. */
const MAX_REPLY_BYTES = MAX_RPC_MESSAGE_BYTES - 1024 * 1024;
const MAX_LOOKUPS = 65_536;

export class BlockReader {
  constructor(private readonly database: Database) {}

  tip(): Promise<Tip | undefined> {
    return readTip(this.database.sql);
  }

  async blocks(request: GetBlocksRequest): Promise<StoredBlock[]> {
    const { fromHeight, withBody, withReport, withEvents, descending = false } = request;
    const { sql } = this.database;
    if (fromHeight < 1) throw invalid('heights count from 1');
    const count = Math.min(request.maxCount || MAX_BLOCKS_PER_READ, MAX_BLOCKS_PER_READ);
    const maxBytes = request.maxBytes || MAX_REPLY_BYTES;
    const range = descending ? sql`height <= ${fromHeight}` : sql`height >= ${fromHeight}`;
    const order = sql.unsafe(descending ? 'height desc' : 'height');
    // octet_length reads no out-of-line data, so frames past the limit are never fetched.
    const rows = await sql<(StoredBlock & { height: string })[]>`
      select height, commit, body, report, events
      from (
        select *, sum(size) over (order by ${order}) as total
        from (
          select *, octet_length(commit) + body_bytes + octet_length(report)
            + octet_length(events) as size
          from (
            select height, commit,
              case when ${withBody} then body else '' end as body,
              case when ${withBody} then body_bytes else 0 end as body_bytes,
              case when ${withReport} then report else '' end as report,
              case when ${withEvents} then events else '' end as events
            from kura.blocks
            where ${range} and height <= (select readable_through from kura.chain)
            order by ${order} limit ${count}
          ) chosen
        ) sized
      ) summed
      where total = size or (total - size <= ${maxBytes} and total <= ${MAX_REPLY_BYTES})
      order by ${order}`;
    const step = descending ? -1 : 1;
    const run = rows.filter(({ height }, index) => Number(height) === fromHeight + step * index);
    if (run.length === 0 && rows.length > 0) await this.requireKept(fromHeight);
    return run.map((row) => ({ ...row, body: unpackFrame(row.body) }));
  }

  /** Zero if no block has the hash. */
  async heightOf(hash: Uint8Array): Promise<number> {
    if (hash.length !== HASH_BYTES) throw invalid(`a hash has ${HASH_BYTES} bytes`);
    const [row] = await this.database.sql<{ height: string }[]>`
      select height from kura.blocks
      where substr(hash, 1, 7) = substr(${hash}::bytea, 1, 7) and hash = ${hash}
        and height <= (select readable_through from kura.chain)`;
    return Number(row?.height ?? 0);
  }

  validatorChanges(request: GetValidatorChangesRequest): Promise<ValidatorChange[]> {
    return readValidatorChanges(this.database.sql, request);
  }

  places(request: ListTransactionPlacesRequest): Promise<TransactionPlaces[]> {
    return readPlaces(this.database.sql, request);
  }

  async transactions(request: FindTransactionsRequest): Promise<CommittedTransaction[]> {
    const { hashes, payloads } = request;
    if (hashes.length + payloads.length > MAX_LOOKUPS) {
      throw invalid(`one call looks up at most ${MAX_LOOKUPS} transactions`);
    }
    if (
      [...hashes, ...payloads.map(({ digest }) => digest)].some(
        (hash) => hash.length !== HASH_BYTES,
      )
    ) {
      throw invalid(`a hash has ${HASH_BYTES} bytes`);
    }
    return findIndexed(this.database.sql, request, 'readable');
  }

  async livePayloads({ after }: ListLivePayloadsRequest): Promise<ListLivePayloadsResponse> {
    const tip = await this.tip();
    return readLivePayloads(this.database.sql, tip?.timeMs ?? 0, after);
  }

  private async requireKept(height: number): Promise<void> {
    const tip = await this.tip();
    if (!tip || height >= tip.firstHeight) return;
    const message =
      `block ${height} is not kept: this peer started from a snapshot, ` +
      `and its blocks after genesis begin at ${tip.firstHeight}`;
    const details = { first_height: tip.firstHeight };
    throw new RpcError(status.OUT_OF_RANGE, 'block_not_kept', message, details);
  }
}

function invalid(message: string): RpcError {
  return new RpcError(status.INVALID_ARGUMENT, 'malformed_request', message);
}
