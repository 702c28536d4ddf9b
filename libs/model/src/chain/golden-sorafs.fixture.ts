const [digest, provider_id, id] = ['41', '43', '45'].map((byte) => byte.repeat(32));
const owner = `ed0120${'A1'.repeat(32)}`;
const pin = { digest, owner };

const provider = {
  ...{ id: provider_id, peer: `ea0130${'B2'.repeat(48)}`, owner, status: 'Lost' },
  ...{ capacity_bytes: 1, limit_bytes: 2, used_bytes: 3 },
  ...{ passed_challenges: 4, failed_challenges: 5, seen_at_ms: 6, due_at_ms: 7 },
  rested_at_ms: 8,
};
const order = {
  ...{ id, ...pin, provider_id, status: 'Proving', bytes: 1, issued_at_ms: 2 },
  ...{ deadline_ms: 3, open_challenge: id, doubted_at_ms: 4 },
};
const challenge = {
  ...{ id, order_id: id, ...pin, provider_id, status: 'Failed', reason: 'r', samples: 1 },
  ...{ seed: id, opened_at_ms: 2, deadline_ms: 3, closed_at_ms: 4, failure: 'f' },
};
const sample = {
  ...{ bytes: Uint8Array.of(1), leaves: Uint8Array.of(2), segments: Uint8Array.of(3) },
  ...{ chunk_index: 4, chunk: { offset: 5, length: 6, digest } },
  ...{ first_leaf: 7, path: Uint8Array.of(8) },
};

const instructions = {
  RegisterPinManifest: {
    manifest: Uint8Array.of(1),
    chunk_digest_sha3_256: id,
    por: { root: digest, index_root: id, chunk_count: 2, leaf_count: 3 },
  },
  RenewPinManifest: { digest },
  RetirePinManifest: { ...pin, reason: 'r' },
  SetSorafsQuota: { account: owner, limit_bytes: 1 },
  RegisterProviderOwner: { provider_id, owner },
  UnregisterProviderOwner: { provider_id },
  LimitProviderCapacity: { provider_id, limit_bytes: 1 },
  ChallengeProvider: { digest, provider_id, samples: 1, reason: 'r' },
  RegisterCapacityDeclaration: { capacity_bytes: 1 },
  CompleteReplicationOrder: pin,
  ReportLostReplica: { order_id: id },
  AnswerChallenge: { challenge_id: id, proof: { samples: [sample] } },
};

const events = {
  PinRegistered: pin,
  PinActivated: pin,
  PinRenewed: { ...pin, expires_at_ms: 1 },
  PinRetired: { ...pin, reason: 'r' },
  QuotaChanged: { account: owner, limit_bytes: 1 },
  ProviderChanged: provider,
  ProviderRemoved: provider,
  OrderIssued: order,
  OrderCompleted: order,
  OrderDropped: order,
  ChallengeOpened: challenge,
  ChallengePassed: challenge,
  ChallengeFailed: challenge,
};

export const sorafsValues = {
  ...Object.fromEntries(
    Object.entries(instructions).map(([kind, value]) => [`Instruction ${kind}`, { kind, value }]),
  ),
  'BlockEvents of Sorafs': {
    events: Object.entries(events).map(([kind, value]) => ({
      transaction: 1,
      event: { kind: 'Sorafs', value: { kind, value } },
    })),
  },
};
