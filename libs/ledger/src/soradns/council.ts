// Who may release a resolver directory, by what rules, and which resolvers are revoked.
import { algorithmOf } from '@iroha-ts/crypto';
import {
  DEFAULT_DIRECTORY_COUNCIL,
  type DirectoryCouncil,
  type DirectoryDraft,
  MAX_RELEASE_SIGNERS,
  MAX_REVOKED_RESOLVERS,
  type ReleaseSigner,
  type RevokeResolver,
  type SetDirectoryRotationPolicy,
  type SoradnsEvent,
  type UnrevokeResolver,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { instruction } from '../instructions/instruction.js';
import { globalToken } from '../permissions/rights.js';
import { KEY_CHECK_WEIGHT } from '../state/meter.js';
import { SOLE_KEY, tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { EVERY_DRAFT } from './tables.js';

export const governor = globalToken('CanManageSoradns');

export function councilOf(world: World): DirectoryCouncil {
  return world.rows(tables.directoryCouncil).get(SOLE_KEY) ?? DEFAULT_DIRECTORY_COUNCIL;
}

export function draftsOf(world: World): DirectoryDraft[] {
  const ids = world.keys(tables.directoryDrafts, 'all', EVERY_DRAFT);
  return ids.map((id) => world.rows(tables.directoryDrafts).known(id));
}

export function storeDraft(world: World, draft: DirectoryDraft): void {
  world.meter.weighRewrite(draft);
  world.rows(tables.directoryDrafts).set(draft.record.root_hash, draft);
}

export function dropDraft(world: World, { record }: DirectoryDraft): void {
  world.rows(tables.directoryDrafts).delete(record.root_hash);
}

export const addSigner = instruction<ReleaseSigner>('add a release signer', {
  allowed: governor,
  apply(world, { public_key }) {
    const { release_signers: signers } = councilOf(world);
    world.spendIfStored(KEY_CHECK_WEIGHT);
    if (algorithmOf(public_key) !== 'ed25519' || !world.crypto.isValidKey(public_key)) {
      throw new RejectionError('invalid_instruction', 'a release signer must be an Ed25519 key');
    }
    if (signers.includes(public_key)) {
      throw new RejectionError('already_exists', `${public_key} is already a release signer`);
    }
    requireRoom(signers, MAX_RELEASE_SIGNERS, 'release signers');
    const release_signers = [...signers, public_key].sort();
    change(world, { release_signers }, { kind: 'ReleaseSignerAdded', value: { public_key } });
  },
});

/** Its draft and its approvals go with it. It may leave too few to publish, which fails safe. */
export const removeSigner = instruction<ReleaseSigner>('remove a release signer', {
  allowed: governor,
  apply(world, { public_key }) {
    const { release_signers: signers } = councilOf(world);
    if (!signers.includes(public_key)) {
      throw new RejectionError('not_found', `${public_key} is not a release signer`);
    }
    for (const draft of draftsOf(world)) {
      const approvals = draft.approvals.filter((it) => it.public_key !== public_key);
      if (draft.record.builder_public_key === public_key) dropDraft(world, draft);
      else if (approvals.length < draft.approvals.length)
        storeDraft(world, { ...draft, approvals });
    }
    const release_signers = signers.filter((key) => key !== public_key);
    change(world, { release_signers }, { kind: 'ReleaseSignerRemoved', value: { public_key } });
  },
});

export const setPolicy = instruction<SetDirectoryRotationPolicy>('set the rotation policy', {
  allowed: governor,
  apply(world, { policy }) {
    if (policy.council_threshold > MAX_RELEASE_SIGNERS) {
      const message = `council_threshold is over ${MAX_RELEASE_SIGNERS}, the most release signers`;
      throw new RejectionError('invalid_instruction', message);
    }
    change(world, { policy }, { kind: 'PolicyUpdated', value: { policy } });
  },
});

export const revokeResolver = instruction<RevokeResolver>('revoke a resolver', {
  allowed: governor,
  apply(world, revocation) {
    const { resolver_id } = revocation;
    const { revocations: before } = councilOf(world);
    if (before.some((it) => it.resolver_id === resolver_id)) {
      throw new RejectionError('already_exists', `resolver ${resolver_id} is already revoked`);
    }
    requireRoom(before, MAX_REVOKED_RESOLVERS, 'revoked resolvers');
    const revocations = [...before, { ...revocation, revoked_at_ms: world.timeMs }];
    change(world, { revocations }, { kind: 'Revoked', value: revocation });
  },
});

export const unrevokeResolver = instruction<UnrevokeResolver>('restore a resolver', {
  allowed: governor,
  apply(world, { resolver_id }) {
    const { revocations: before } = councilOf(world);
    const revocations = before.filter((it) => it.resolver_id !== resolver_id);
    if (revocations.length === before.length) {
      throw new RejectionError('not_found', `resolver ${resolver_id} is not revoked`);
    }
    change(world, { revocations }, { kind: 'Unrevoked', value: { resolver_id } });
  },
});

function requireRoom(list: readonly unknown[], max: number, noun: string): void {
  if (list.length < max) return;
  throw new RejectionError('limit_exceeded', `there can be at most ${max} ${noun}`);
}

function change(world: World, part: Partial<DirectoryCouncil>, event: SoradnsEvent): void {
  const council = { ...councilOf(world), ...part };
  world.meter.weighRewrite(council);
  world.rows(tables.directoryCouncil).set(SOLE_KEY, council);
  world.emit({ kind: 'Soradns', value: event });
}
