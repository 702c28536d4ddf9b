// `digest` is always that of a pin's manifest. `registerPin` stands beside the instructions.
import type { AccountId } from '../ids/account-id.js';
import type { Instruction } from '../instructions/instruction.js';
import type { SorafsBody } from './instructions.js';

export function renewPin(digest: string): Instruction {
  return { kind: 'RenewPinManifest', value: { digest } };
}

/** Without an owner it is the signer's own pin. */
export function retirePin(
  digest: string,
  { owner = null, reason = null }: Partial<Omit<SorafsBody<'RetirePinManifest'>, 'digest'>> = {},
): Instruction {
  return { kind: 'RetirePinManifest', value: { digest, owner, reason } };
}

/** Null gives the account the default quota again. */
export function setSorafsQuota(account: AccountId, limit_bytes: number | null): Instruction {
  return { kind: 'SetSorafsQuota', value: { account, limit_bytes } };
}

export function registerProviderOwner(provider_id: string, owner: AccountId): Instruction {
  return { kind: 'RegisterProviderOwner', value: { provider_id, owner } };
}

export function unregisterProviderOwner(provider_id: string): Instruction {
  return { kind: 'UnregisterProviderOwner', value: { provider_id } };
}

/** Null lifts the limit. */
export function limitProviderCapacity(
  provider_id: string,
  limit_bytes: number | null,
): Instruction {
  return { kind: 'LimitProviderCapacity', value: { provider_id, limit_bytes } };
}

export function challengeProvider(value: SorafsBody<'ChallengeProvider'>): Instruction {
  return { kind: 'ChallengeProvider', value };
}

/** Only a provider's service key may send this, and the three below. */
export function declareProviderCapacity(capacity_bytes: number): Instruction {
  return { kind: 'RegisterCapacityDeclaration', value: { capacity_bytes } };
}

export function completeReplicationOrder(digest: string, owner: AccountId): Instruction {
  return { kind: 'CompleteReplicationOrder', value: { digest, owner } };
}

export function reportLostReplica(order_id: string): Instruction {
  return { kind: 'ReportLostReplica', value: { order_id } };
}

/** Null admits failure. */
export function answerChallenge(
  challenge_id: string,
  proof: SorafsBody<'AnswerChallenge'>['proof'],
): Instruction {
  return { kind: 'AnswerChallenge', value: { challenge_id, proof } };
}
