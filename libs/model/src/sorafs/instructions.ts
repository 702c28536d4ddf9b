import { type Infer, option, safeU64, struct, u32 } from '@iroha-ts/codec';
import { type Archive, planDigest, PorCommitment, PorProof } from '@iroha-ts/sorafs';
import { AccountId } from '../ids/account-id.js';
import { planeInstructions } from '../instructions/plane-entries.js';
import { PinnedManifest, SorafsId, SorafsReason } from './records.js';

const BODIES = {
  RegisterPinManifest: struct({
    manifest: PinnedManifest,
    chunk_digest_sha3_256: SorafsId,
    por: PorCommitment,
  }),
  RenewPinManifest: struct({ digest: SorafsId }),
  /** Without an owner it is the authority's own pin. */
  RetirePinManifest: struct({
    digest: SorafsId,
    owner: option(AccountId),
    reason: option(SorafsReason),
  }),
  SetSorafsQuota: struct({ account: AccountId, limit_bytes: option(safeU64) }),
  RegisterProviderOwner: struct({ provider_id: SorafsId, owner: AccountId }),
  UnregisterProviderOwner: struct({ provider_id: SorafsId }),
  LimitProviderCapacity: struct({ provider_id: SorafsId, limit_bytes: option(safeU64) }),
  ChallengeProvider: struct({
    digest: SorafsId,
    provider_id: SorafsId,
    samples: u32,
    reason: SorafsReason,
  }),
  // The rest are sent by a peer's SoraFS service, about itself.
  RegisterCapacityDeclaration: struct({ capacity_bytes: safeU64 }),
  /** "I hold this", with or without an order. A challenge follows. */
  CompleteReplicationOrder: struct({ digest: SorafsId, owner: AccountId }),
  ReportLostReplica: struct({ order_id: SorafsId }),
  /** Without a proof it admits failure. */
  AnswerChallenge: struct({ challenge_id: SorafsId, proof: option(PorProof) }),
};

type Bodies = typeof BODIES;
export type SorafsBody<Name extends keyof Bodies> = Infer<Bodies[Name]>;

export const SORAFS_INSTRUCTIONS = planeInstructions('sorafs', BODIES);

export function registerPin(
  manifest: Uint8Array,
  { plan, por }: Pick<Archive, 'plan' | 'por'>,
): { readonly kind: 'RegisterPinManifest'; readonly value: SorafsBody<'RegisterPinManifest'> } {
  const value = { manifest, chunk_digest_sha3_256: planDigest(plan.chunks), por: por.commitment };
  return { kind: 'RegisterPinManifest', value };
}
