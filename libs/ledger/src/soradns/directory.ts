// A directory is submitted as a draft, approved by release signers, and then published.
import type { PublicKey } from '@iroha-ts/crypto';
import {
  accountIdOf,
  type ApproveDirectoryDraft,
  type BuiltDirectory,
  type DirectoryDraft,
  type PublishDirectory,
  type PublishedDirectory,
  type SoradnsEvent,
  type SubmitDirectoryDraft,
} from '@iroha-ts/model';
import { isApprovalOf, recordProblem } from '@iroha-ts/soradns';
import { RejectionError } from '../errors.js';
import { instruction } from '../instructions/instruction.js';
import { allowIf, anyOf, type Rule } from '../permissions/rule.js';
import { KEY_CHECK_WEIGHT } from '../state/meter.js';
import { SOLE_KEY, tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { councilOf, draftsOf, dropDraft, governor, storeDraft } from './council.js';
import { requirePinnedRoot } from './pinned.js';

const accountOfSigner: Rule<unknown> = (world, _, authority) =>
  allowIf(
    councilOf(world).release_signers.some((key) => accountIdOf(key) === authority),
    () => "is not a release signer's account",
  );

/** These may carry the signers' signatures to the ledger. Only the signatures count as approval. */
const courier = anyOf(accountOfSigner, governor);

export const submitDraft = instruction<SubmitDirectoryDraft>('submit a directory draft', {
  allowed: courier,
  apply(world, { record, manifest_digest }) {
    const { root_hash: directory_id, proof_manifest_cid: car_cid, builder_public_key } = record;
    requireSigner(world, builder_public_key);
    world.spendIfStored(KEY_CHECK_WEIGHT);
    const problem = recordProblem(record, world.crypto);
    if (problem !== undefined) throw invalid(`the record is not valid: ${problem}`);
    const { max_skew_ms } = councilOf(world).policy;
    const skewMs = Math.abs(record.created_at_ms - world.timeMs);
    if (skewMs > max_skew_ms) {
      throw invalid(
        `the draft is dated ${skewMs} ms from the block, and the limit is ${max_skew_ms}`,
      );
    }
    const release = {
      record: { ...record, builder_signature: kept(record.builder_signature) },
      manifest_digest,
      sequence: (latestOf(world)?.sequence ?? 0) + 1,
    };
    requireSuccessor(world, release);
    makeRoomFor(world, record);
    storeDraft(world, { ...release, approvals: [], submitted_at_ms: world.timeMs });
    emit(world, { kind: 'DraftSubmitted', value: { directory_id, car_cid, builder_public_key } });
  },
});

export const approveDraft = instruction<ApproveDirectoryDraft>('approve a directory draft', {
  allowed: courier,
  apply(world, { directory_id, public_key, signature }) {
    const approval = { public_key, signature: kept(signature) };
    const draft = requireDraft(world, directory_id);
    requireSigner(world, public_key);
    if (draft.approvals.some((it) => it.public_key === public_key)) {
      throw new RejectionError('already_exists', `${public_key} has already approved this draft`);
    }
    world.spendIfStored(KEY_CHECK_WEIGHT);
    if (!isApprovalOf(draft, world.chain.get().genesis_hash, approval, world.crypto)) {
      throw invalid(`the signature is not an approval of this draft by ${public_key}`);
    }
    storeDraft(world, { ...draft, approvals: [...draft.approvals, approval] });
    emit(world, { kind: 'DraftApproved', value: { directory_id, public_key } });
  },
});

export const publishDirectory = instruction<PublishDirectory>('publish a directory', {
  allowed: courier,
  apply(world, { directory_id, expected_prev }) {
    const draft = requireDraft(world, directory_id);
    const { record, sequence, manifest_digest, approvals } = draft;
    const { previous_root, proof_manifest_cid: car_cid, directory_json_sha256 } = record;
    if (expected_prev !== null) requireLatest(world, expected_prev);
    requireSuccessor(world, draft);
    requireDue(world, draft);
    // The others were built on the directory that this one replaces.
    for (const each of draftsOf(world)) dropDraft(world, each);
    const published = {
      directory_id_hex: directory_id,
      record: {
        ...record,
        published_at_block: world.height,
        published_at_unix: Math.floor(world.timeMs / 1000),
      },
      sequence,
      manifest_digest,
      approvals,
    };
    world.meter.weighRewrite(published);
    world.rows(tables.directory).set(SOLE_KEY, published);
    emit(world, {
      kind: 'Published',
      value: { directory_id, car_cid, previous_directory_id: previous_root, directory_json_sha256 },
    });
  },
});

/** Every approval is by a present signer, since removing one removes its approvals. */
function requireDue(world: World, { approvals }: DirectoryDraft): void {
  const { council_threshold, min_interval_ms } = councilOf(world).policy;
  if (approvals.length < council_threshold) {
    const message = `the draft has ${approvals.length} of the ${council_threshold} approvals that it needs`;
    throw new RejectionError('invalid_state', message);
  }
  const latest = latestOf(world);
  const waitMs = latest
    ? latest.record.published_at_unix * 1000 + min_interval_ms - world.timeMs
    : 0;
  if (waitMs > 0) {
    const message = `directories must be ${min_interval_ms} ms apart: the next is due in ${waitMs} ms`;
    throw new RejectionError('invalid_state', message);
  }
}

/** Checked again at publication, because the policy and the pin can change meanwhile. */
function requireSuccessor(world: World, { record, manifest_digest }: SubmitDirectoryDraft): void {
  requireLatest(world, record.previous_root);
  if (record.created_at_ms <= (latestOf(world)?.record.created_at_ms ?? -1)) {
    throw invalid('the draft is no newer than the latest directory');
  }
  if (record.root_hash === record.previous_root && councilOf(world).policy.require_change) {
    throw invalid('the draft has the same resolvers as the latest directory');
  }
  const root = requirePinnedRoot(world, manifest_digest);
  if (root !== record.proof_manifest_cid) {
    throw invalid(`manifest ${manifest_digest} holds ${root}, which is not the record's archive`);
  }
}

function requireLatest(world: World, expected: string | null): void {
  const actual = latestOf(world)?.directory_id_hex ?? null;
  if (actual === expected) return;
  const message = `the latest directory is ${actual ?? 'none'}, not ${expected ?? 'none'}`;
  throw new RejectionError('invalid_state', message);
}

/** A builder's newer draft replaces its older one, which keeps the drafts as few as the signers. */
function makeRoomFor(world: World, record: BuiltDirectory): void {
  for (const draft of draftsOf(world)) {
    const isOwn = draft.record.builder_public_key === record.builder_public_key;
    if (isOwn && draft.record.created_at_ms < record.created_at_ms) dropDraft(world, draft);
    else if (isOwn || draft.record.root_hash === record.root_hash) {
      const which = isOwn ? 'its builder has a draft that is no older' : 'another builder has it';
      throw new RejectionError('already_exists', `draft ${record.root_hash} is refused: ${which}`);
    }
  }
}

/** Decoded bytes are a view that would keep their whole block in memory. */
function kept(bytes: Uint8Array): Uint8Array {
  return Uint8Array.from(bytes);
}

function latestOf(world: World): PublishedDirectory | undefined {
  return world.rows(tables.directory).get(SOLE_KEY);
}

function requireDraft(world: World, id: string): DirectoryDraft {
  const draft = world.rows(tables.directoryDrafts).get(id);
  if (draft) return draft;
  throw new RejectionError('not_found', `there is no draft of directory ${id}`);
}

function requireSigner(world: World, key: PublicKey): void {
  if (councilOf(world).release_signers.includes(key)) return;
  throw new RejectionError('not_permitted', `${key} is not a release signer`);
}

function emit(world: World, value: SoradnsEvent): void {
  world.emit({ kind: 'Soradns', value });
}

function invalid(reason: string): RejectionError {
  return new RejectionError('invalid_instruction', reason);
}
