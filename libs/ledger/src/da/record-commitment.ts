import { encodeNorito, equalBytes, type Type } from '@iroha-ts/codec';
import type { PublicKey } from '@iroha-ts/crypto';
import {
  accountIdOf,
  DA_ZERO_DIGEST,
  type DaBlob,
  daChargedBytes,
  daLifeSecs,
  DaPdpCommitmentFrame,
  type DaPolicy,
  daPolicyProblem,
  daProofPolicies,
  type DaReceipt,
  daReceiptMessage,
  type DaRefusal,
  daRefusal,
  DaRentQuote,
  DaRetention,
  daSchemeOf,
  type DaStatement,
  daStatementHash,
  daStatementMessage,
  DEFAULT_DA_POLICY,
  enforcedDaRetention,
  formatDaSlot,
  quoteDaRent,
  type RecordDaCommitment,
  type RejectionCode,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { rejectingAs } from '../instructions/checks.js';
import { instruction } from '../instructions/instruction.js';
import { actingService, byPlane } from '../planes/service-keys.js';
import { KEY_CHECK_WEIGHT } from '../state/meter.js';
import { SOLE_KEY, tables } from '../state/tables.js';
import type { Call, World } from '../state/world.js';
import { emitBlobEvent, enqueue } from './bundling.js';
import { daCursorKey } from './tables.js';
import { charge, usageOf } from './usage.js';

/** The lane's mark follows no longer jump, so nobody can run it out of sequences. */
const MAX_MARK_STEP = 65_536;

const REJECTIONS: Readonly<Record<DaRefusal['code'], RejectionCode>> = {
  unknown_lane: 'not_found',
  invalid_profile: 'invalid_instruction',
  blob_too_large: 'too_large',
  unknown_submitter: 'not_found',
  sequence_taken: 'already_exists',
  stale_sequence: 'invalid_state',
  alias_taken: 'already_exists',
  quota_exceeded: 'limit_exceeded',
};

/** The transactions that have recorded a blob. */
const recorders = new WeakSet<Call>();

/** A peer vouches for the bytes. All else is checked here, so it cannot act in a submitter's name. */
export const recordCommitment = instruction<RecordDaCommitment>('record a DA commitment', {
  allowed: byPlane('da'),
  apply(world, body) {
    const { statement, retention, receipt, kzg_commitment } = body;
    const { lane_id, epoch, sequence, alias, total_size } = statement;
    const policy = world.rows(tables.daPolicy).get(SOLE_KEY) ?? DEFAULT_DA_POLICY;
    const service = actingService(world);
    requireFirst(world.call);
    admit(world, statement, policy);
    checkSignatures(world, body, service.key);
    const owner = accountIdOf(statement.submitter);
    const blob: DaBlob = {
      storage_ticket: receipt.storage_ticket,
      manifest_hash: receipt.manifest_hash,
      lane_id,
      epoch,
      sequence,
      owner,
      alias,
      total_size,
      chunk_size: statement.chunk_size,
      erasure_profile: statement.erasure_profile,
      charged_bytes: daChargedBytes(policy, statement),
      is_pooled: usageOf(world, owner).quota_bytes === null,
      retention,
      expires_at_ms: world.timeMs + 1000 * daLifeSecs(retention),
      proof_scheme: daSchemeOf(world.catalog.get(), lane_id),
      kzg_commitment,
      statement_hash: daStatementHash(world.constants.chain, statement),
      receipt: ownCopyOf(receipt),
      operator: service.peer,
      operator_key: service.key,
      location: null,
    };
    const problem =
      daPolicyProblem(daProofPolicies(world.catalog.get()), blob) ??
      receiptProblem(blob, statement, policy);
    if (problem !== undefined) throw new RejectionError('invalid_instruction', problem);
    store(world, blob);
  },
});

/** It is free, so a transaction may not ask for thousands of slow signature checks. */
function requireFirst(call: Call): void {
  if (recorders.has(call)) {
    throw new RejectionError('limit_exceeded', 'a transaction records at most one DA commitment');
  }
  recorders.add(call);
}

/** Decoded bytes may be views, which would keep their whole block in memory with the record. */
function ownCopyOf(receipt: DaReceipt): DaReceipt {
  const { pdp_commitment, operator_signature } = receipt;
  return {
    ...receipt,
    pdp_commitment: pdp_commitment && new Uint8Array(pdp_commitment),
    operator_signature: new Uint8Array(operator_signature),
  };
}

function blobBy(world: World, index: 'alias' | 'manifest', term: string): DaBlob | undefined {
  const [ticket] = world.keys(tables.daBlobs, index, term);
  return ticket === undefined ? undefined : world.rows(tables.daBlobs).known(ticket);
}

function admit(world: World, statement: DaStatement, policy: DaPolicy): void {
  const owner = accountIdOf(statement.submitter);
  const { alias } = statement;
  const refusal = daRefusal(statement, {
    policy,
    catalog: world.catalog.get(),
    isRegistered: world.accounts.has(owner),
    isSlotTaken: world.rows(tables.daBlobs).by('slot').count(formatDaSlot(statement)) > 0,
    cursor: world.rows(tables.daCursors).get(daCursorKey(statement, owner)),
    aliasOwner: alias === null ? undefined : blobBy(world, 'alias', alias)?.owner,
    usage: usageOf(world, owner),
    pooledBytes: world.rows(tables.daCounts).get(SOLE_KEY)?.pooled_bytes ?? 0,
  });
  if (refusal) throw new RejectionError(REJECTIONS[refusal.code], refusal.message);
}

function checkSignatures(world: World, body: RecordDaCommitment, operatorKey: PublicKey): void {
  const { statement, signature, receipt } = body;
  const { crypto, constants } = world;
  world.meter.spend(KEY_CHECK_WEIGHT);
  const message = daStatementMessage(constants.chain, statement);
  if (!crypto.verify(statement.submitter, message, signature)) {
    throw new RejectionError('not_permitted', 'the submitter did not sign this statement');
  }
  if (!crypto.verify(operatorKey, daReceiptMessage(receipt), receipt.operator_signature)) {
    throw new RejectionError('not_permitted', 'the sending service did not sign this receipt');
  }
}

function receiptProblem(blob: DaBlob, asked: DaStatement, policy: DaPolicy): string | undefined {
  const { receipt } = blob;
  const stray = (['client_blob_id', 'lane_id', 'epoch', 'blob_hash'] as const).find(
    (field) => receipt[field] !== asked[field],
  );
  if (stray) return `the receipt's ${stray} is not the statement's`;
  if ([blob.manifest_hash, blob.storage_ticket].includes(DA_ZERO_DIGEST)) {
    return 'the manifest hash or the ticket is zero';
  }
  const pdp = rejectingAs('invalid_instruction', () =>
    DaPdpCommitmentFrame.decode(receipt.pdp_commitment ?? new Uint8Array()),
  );
  if (
    pdp.statement_hash !== blob.statement_hash ||
    pdp.manifest_hash !== blob.manifest_hash ||
    pdp.chunk_size !== blob.chunk_size ||
    pdp.chunk_root !== receipt.chunk_root
  ) {
    return 'the PDP commitment is for another blob';
  }
  const retention = enforcedDaRetention(policy, asked.blob_class, asked.retention_policy);
  const isByPolicy =
    isSame(DaRetention, retention, blob.retention) &&
    isSame(DaRentQuote, quoteDaRent(policy, asked.total_size, retention), receipt.rent_quote);
  return isByPolicy ? undefined : 'the retention or the rent is not what the policy now gives';
}

function isSame<Value>(type: Type<Value>, a: Value, b: Value): boolean {
  return equalBytes(encodeNorito(type, a), encodeNorito(type, b));
}

function store(world: World, blob: DaBlob): void {
  const blobs = world.rows(tables.daBlobs);
  const twin = blobs.get(blob.storage_ticket) ?? blobBy(world, 'manifest', blob.manifest_hash);
  if (twin) {
    const message = `this blob is already recorded, at lane/epoch/sequence ${formatDaSlot(twin)}`;
    throw new RejectionError('already_exists', message);
  }
  const named = blob.alias === null ? undefined : blobBy(world, 'alias', blob.alias);
  if (named) blobs.set(named.storage_ticket, { ...named, alias: null });
  blobs.set(blob.storage_ticket, blob);
  const cursors = world.rows(tables.daCursors);
  cursors.set(daCursorKey(blob, blob.owner), blob.sequence);
  const step = blob.sequence - (cursors.get(daCursorKey(blob)) ?? -1);
  if (step > 0 && step <= MAX_MARK_STEP) cursors.set(daCursorKey(blob), blob.sequence);
  charge(world, blob, 1);
  enqueue(world, blob.storage_ticket);
  emitBlobEvent(world, 'Recorded', blob);
}
