// What a block carries for data availability, and how its header hashes that.
import {
  defineFrame,
  type Infer,
  named,
  option,
  safeU64,
  struct,
  u16,
  u32,
  vec,
} from '@iroha-ts/codec';
import type { HashFunction } from '@iroha-ts/crypto';
import { AccountId } from '../ids/account-id.js';
import { HashType, SignatureType } from '../ids/crypto-types.js';
import { DataspaceId, LaneId } from '../ids/dataspace.js';
import { Label } from '../ids/domain-id.js';
import { preimage } from '../versioned.js';
import { type DaSlot, daSlotFields, formatDaSlot } from './ingest.js';
import { DA_ZERO_DIGEST } from './manifest.js';
import { DaAlias, DaDigest, daHexType, DaProofScheme, DaRetention } from './profile.js';

export const MAX_BLOCK_DA_COMMITMENTS = 128;
const BUNDLE_VERSION = 1;
const UPSTREAM = 'iroha_data_model::da';

/** A compressed point of BLS12-381's first group. */
export const KzgPoint = daHexType(48);

export const DaProofPolicy = named(
  'DaProofPolicy',
  struct({ lane_id: LaneId, dataspace_id: DataspaceId, alias: Label, proof_scheme: DaProofScheme }),
);
export type DaProofPolicy = Infer<typeof DaProofPolicy>;
export const DaProofPolicies = vec(DaProofPolicy, { max: 257 });

export const DaCommitment = named(
  'DaCommitment',
  struct({
    ...daSlotFields,
    client_blob_id: DaDigest,
    manifest_hash: DaDigest,
    proof_scheme: DaProofScheme,
    /** The manifest's, with its last bit set. */
    chunk_root: HashType,
    kzg_commitment: option(KzgPoint),
    /** The hash of the receipt's PDP commitment. */
    proof_digest: option(HashType),
    retention_class: DaRetention,
    storage_ticket: DaDigest,
    /** The receipt's signature. */
    acknowledgement_sig: SignatureType,
  }),
);
export type DaCommitment = Infer<typeof DaCommitment>;

export const DaPinIntent = named(
  'DaPinIntent',
  struct({
    ...daSlotFields,
    storage_ticket: DaDigest,
    manifest_hash: DaDigest,
    alias: option(DaAlias),
    owner: option(AccountId),
  }),
);
export type DaPinIntent = Infer<typeof DaPinIntent>;

export const DaLocation = named(
  'DaLocation',
  struct({ block_height: safeU64, index_in_bundle: u32 }),
);
export type DaLocation = Infer<typeof DaLocation>;

const commitments = vec(DaCommitment, { max: MAX_BLOCK_DA_COMMITMENTS });
const intents = vec(DaPinIntent, { max: MAX_BLOCK_DA_COMMITMENTS });

export const DaCommitmentFrame = defineFrame(
  `${UPSTREAM}::commitment::DaCommitmentRecord`,
  DaCommitment,
);
export const DaCommitmentBundleFrame = defineFrame(
  `${UPSTREAM}::commitment::DaCommitmentBundle`,
  struct({ version: u16, commitments }),
);
export const DaPinIntentFrame = defineFrame(`${UPSTREAM}::pin_intent::DaPinIntent`, DaPinIntent);
const IntentBundleFrame = defineFrame(
  `${UPSTREAM}::pin_intent::DaPinIntentBundle`,
  struct({ version: u16, intents }),
);

/** Both lists ascend by lane, epoch and sequence, so a blob has one index in each. */
export const DaSection = named(
  'DaSection',
  struct({ proof_policies: DaProofPolicies, commitments, pin_intents: intents }),
);
export type DaSection = Infer<typeof DaSection>;

export const DaHashes = named(
  'DaHashes',
  struct({
    proof_policies_hash: HashType,
    commitments_hash: HashType,
    pin_intents_hash: HashType,
  }),
);
export type DaHashes = Infer<typeof DaHashes>;

export const daPoliciesPreimage = preimage('DaProofPolicies', DaProofPolicies);

export function daHashes(hasher: HashFunction, section: DaSection): DaHashes {
  const version = BUNDLE_VERSION;
  const { proof_policies, commitments, pin_intents: intents } = section;
  return {
    proof_policies_hash: hasher.hash(daPoliciesPreimage(proof_policies)),
    commitments_hash: hasher.hash(DaCommitmentBundleFrame.encode({ version, commitments })),
    pin_intents_hash: hasher.hash(IntentBundleFrame.encode({ version, intents })),
  };
}

export function sameDaHashes(a: DaHashes | null, b: DaHashes | null): boolean {
  return (
    a?.proof_policies_hash === b?.proof_policies_hash &&
    a?.commitments_hash === b?.commitments_hash &&
    a?.pin_intents_hash === b?.pin_intents_hash
  );
}

export function compareDaSlots(a: DaSlot, b: DaSlot): number {
  return a.lane_id - b.lane_id || a.epoch - b.epoch || a.sequence - b.sequence;
}

/** Why the lane's policy does not accept a commitment, or undefined if it does. */
export function daPolicyProblem(
  policies: readonly DaProofPolicy[],
  record: Pick<DaCommitment, 'lane_id' | 'proof_scheme' | 'kzg_commitment'>,
): string | undefined {
  const { lane_id: lane, proof_scheme: scheme, kzg_commitment: kzg } = record;
  const policy = policies.find(({ lane_id }) => lane_id === lane);
  if (!policy) return `lane ${lane} has no proof policy`;
  if (policy.proof_scheme !== scheme) {
    return `lane ${lane} uses ${policy.proof_scheme}, not ${scheme}`;
  }
  if (scheme === 'merkle_sha256') {
    return kzg === null ? undefined : `lane ${lane} takes no KZG commitment`;
  }
  return /[^0]/.test(kzg ?? '')
    ? undefined
    : `lane ${lane} needs a KZG commitment that is not zero`;
}

/** Why a section may not be in any block. It needs no chain state. */
export function daSectionProblem(section: DaSection): string | undefined {
  const { proof_policies, commitments, pin_intents } = section;
  if (commitments.length === 0 || commitments.length !== pin_intents.length) {
    return 'a DA section has at least one commitment, and one pin intent for each';
  }
  for (const [index, record] of commitments.entries()) {
    const previous = commitments[index - 1];
    if (previous && compareDaSlots(previous, record) >= 0) {
      return `the DA commitment ${formatDaSlot(record)} is repeated or out of order`;
    }
    const problem =
      daPolicyProblem(proof_policies, record) ?? pairProblem(record, pin_intents[index]);
    if (problem !== undefined) return `DA commitment ${formatDaSlot(record)}: ${problem}`;
  }
  const repeated = (['manifest_hash', 'storage_ticket', 'alias'] as const).find((field) => {
    const values = pin_intents.map((intent) => intent[field]).filter((value) => value !== null);
    return new Set(values).size < values.length;
  });
  return repeated && `two DA pin intents have one ${repeated}`;
}

function pairProblem(record: DaCommitment, intent: DaPinIntent | undefined): string | undefined {
  if ([record.manifest_hash, record.storage_ticket].includes(DA_ZERO_DIGEST)) {
    return 'its manifest hash or ticket is zero';
  }
  const isSameBlob =
    intent &&
    compareDaSlots(record, intent) === 0 &&
    intent.manifest_hash === record.manifest_hash &&
    intent.storage_ticket === record.storage_ticket;
  return isSameBlob ? undefined : 'its pin intent is for another blob';
}
