// Whether the network takes a blob. The service asks before it does any work, and the ledger decides.
import { quote } from '@iroha-ts/codec';
import type { Catalog } from '../chain/catalog.js';
import { type AccountId, accountIdOf } from '../ids/account-id.js';
import type { LaneId } from '../ids/dataspace.js';
import type { DaProofPolicy } from './bundle.js';
import { type DaStatement, formatDaSlot } from './ingest.js';
import { MAX_DA_SHARDS } from './manifest.js';
import { daLifeSecs, type DaPolicy, enforcedDaRetention } from './policy.js';
import type { DaProofScheme } from './profile.js';
import type { DaUsage } from './records.js';

const MAX_DATA_SHARDS = 128;
const MAX_PARITY_SHARDS = 32;
const MAX_ROW_PARITY_STRIPES = 8;
const MAX_STORED_BYTES = 128 * 1024 * 1024;
/** A smaller shard takes as much of a disk. */
const LEAST_SHARD_CHARGE = 4096;
/** For the blob's manifest, and its record in every peer's memory. */
const BLOB_CHARGE = 64 * 1024;

export type DaGeometry = Pick<DaStatement, 'total_size' | 'chunk_size' | 'erasure_profile'>;

export interface DaRefusal {
  readonly code:
    | 'unknown_lane'
    | 'invalid_profile'
    | 'blob_too_large'
    | 'unknown_submitter'
    | 'sequence_taken'
    | 'stale_sequence'
    | 'alias_taken'
    | 'quota_exceeded';
  readonly message: string;
}

/** What the ledger holds that bears on one statement. */
export interface DaStanding {
  readonly policy: DaPolicy;
  readonly catalog: Catalog;
  readonly isRegistered: boolean;
  readonly isSlotTaken: boolean;
  /** The submitter's last sequence in this lane and epoch. */
  readonly cursor: number | undefined;
  readonly aliasOwner: AccountId | undefined;
  readonly usage: DaUsage | undefined;
  readonly pooledBytes: number;
}

export function daProofPolicies({ lanes }: Catalog): DaProofPolicy[] {
  return lanes.map(({ id, dataspace, alias, proof_scheme }) => ({
    lane_id: id,
    dataspace_id: dataspace,
    alias,
    proof_scheme,
  }));
}

/** Of a lane that is in the catalog. */
export function daSchemeOf({ lanes }: Catalog, lane: LaneId): DaProofScheme {
  const found = lanes.find(({ id }) => id === lane);
  if (found) return found.proof_scheme;
  throw new RangeError(`lane ${lane} is not in the catalog`);
}

export function daShardCount({ total_size, chunk_size, erasure_profile }: DaGeometry): number {
  const { data_shards, parity_shards, row_parity_stripes } = erasure_profile;
  const chunks = Math.ceil(total_size / chunk_size);
  const stripes = Math.ceil(chunks / data_shards);
  return chunks + stripes * parity_shards + row_parity_stripes * (data_shards + parity_shards);
}

/** Parity counts, and so does each further copy that more than two replicas may take. */
export function daChargedBytes(policy: DaPolicy, statement: DaStatement): number {
  const { blob_class, retention_policy, chunk_size } = statement;
  const replicas = enforcedDaRetention(policy, blob_class, retention_policy).required_replicas;
  const shardBytes = daShardCount(statement) * Math.max(chunk_size, LEAST_SHARD_CHARGE);
  return BLOB_CHARGE + shardBytes * Math.max(1, replicas - 1);
}

export function daRefusal(statement: DaStatement, standing: DaStanding): DaRefusal | undefined {
  const { lane_id, total_size, submitter } = statement;
  const { policy, catalog } = standing;
  if (!catalog.lanes.some(({ id }) => id === lane_id)) {
    return { code: 'unknown_lane', message: `lane ${lane_id} is not in the catalog` };
  }
  if (total_size > policy.max_blob_bytes) {
    const message = `total_size is ${total_size}; max_blob_bytes is ${policy.max_blob_bytes}`;
    return { code: 'blob_too_large', message };
  }
  const problem = profileProblem(statement, policy);
  if (problem !== undefined) return { code: 'invalid_profile', message: problem };
  if (!standing.isRegistered) {
    return { code: 'unknown_submitter', message: `the submitter ${submitter} has no account` };
  }
  return conflictOf(statement, standing) ?? overQuota(statement, standing);
}

function profileProblem(statement: DaStatement, policy: DaPolicy): string | undefined {
  const { chunk_size, erasure_profile: profile, alias } = statement;
  const bounds: [name: string, value: number, least: number, most: number][] = [
    ['total_size', statement.total_size, 1, policy.max_blob_bytes],
    ['chunk_size', chunk_size, 2, policy.max_chunk_bytes],
    ['data_shards', profile.data_shards, 1, MAX_DATA_SHARDS],
    ['parity_shards', profile.parity_shards, 2, MAX_PARITY_SHARDS],
    ['row_parity_stripes', profile.row_parity_stripes, 0, MAX_ROW_PARITY_STRIPES],
    ['the retention', daLifeSecs(statement.retention_policy), 0, policy.max_retention_secs],
  ];
  for (const [name, value, least, most] of bounds) {
    if (value < least || value > most) return `${name} is ${value}; it must be ${least} to ${most}`;
  }
  if (chunk_size & (chunk_size - 1)) return `chunk_size is ${chunk_size}, which is no power of two`;
  if (alias !== null && !/^[a-z0-9][a-z0-9._/-]*$/.test(alias)) {
    return `the alias ${quote(alias)} must be of a-z, 0-9 and ._/- and start with a letter or digit`;
  }
  const shards = daShardCount(statement);
  if (shards > MAX_DA_SHARDS) {
    return `this makes ${shards} shards, and the most is ${MAX_DA_SHARDS}: raise chunk_size`;
  }
  if (shards * chunk_size <= MAX_STORED_BYTES) return undefined;
  return `this makes ${shards * chunk_size} bytes of shards, and the most is ${MAX_STORED_BYTES}`;
}

/** Each submitter has a cursor of its own, so none can make another's sequences stale. */
function conflictOf(statement: DaStatement, standing: DaStanding): DaRefusal | undefined {
  const { lane_id, epoch, sequence, alias, submitter } = statement;
  const { cursor, aliasOwner } = standing;
  if (standing.isSlotTaken) {
    const message = `lane/epoch/sequence ${formatDaSlot(statement)} already holds another blob`;
    return { code: 'sequence_taken', message };
  }
  if (cursor !== undefined && sequence <= cursor) {
    const message = `sequence ${sequence} is stale: the submitter is at ${cursor} in epoch ${epoch} of lane ${lane_id}`;
    return { code: 'stale_sequence', message };
  }
  if (aliasOwner === undefined || aliasOwner === accountIdOf(submitter)) return undefined;
  return { code: 'alias_taken', message: `another account has the alias ${quote(alias ?? '')}` };
}

function overQuota(statement: DaStatement, standing: DaStanding): DaRefusal | undefined {
  const { policy, usage, pooledBytes } = standing;
  const bytes = daChargedBytes(policy, statement);
  const ownQuota = usage?.quota_bytes ?? null;
  const limits: [whose: string, used: number, quota: number][] = [
    ["the submitter's quota", usage?.used_bytes ?? 0, ownQuota ?? policy.default_quota_bytes],
  ];
  if (ownQuota === null) limits.push(['the shared pool', pooledBytes, policy.shared_pool_bytes]);
  for (const [whose, used, quota] of limits) {
    if (bytes <= quota - used) continue;
    const message = `the blob counts as ${bytes} bytes with its parity, and ${used} of the ${quota} in ${whose} are used`;
    return { code: 'quota_exceeded', message };
  }
  return undefined;
}
