import { enumeration, type Infer, option, safeU64, string } from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { type Topic, topicsOver } from '../triggers/topic.js';
import { Challenge, Provider, ReplicationOrder, SorafsId } from './records.js';

const pin = { digest: SorafsId, owner: AccountId };

/** A record is as it stands afterwards. */
const VARIANTS = {
  PinRegistered: pin,
  PinActivated: pin,
  PinRenewed: { ...pin, expires_at_ms: option(safeU64) },
  PinRetired: { ...pin, reason: option(string) },
  QuotaChanged: { account: AccountId, limit_bytes: option(safeU64) },
  /** Its status, owner, capacity or limit. */
  ProviderChanged: Provider,
  ProviderRemoved: Provider,
  OrderIssued: ReplicationOrder,
  OrderCompleted: ReplicationOrder,
  OrderDropped: ReplicationOrder,
  ChallengeOpened: Challenge,
  ChallengePassed: Challenge,
  ChallengeFailed: Challenge,
};

export const SorafsEvent = enumeration(VARIANTS);
export type SorafsEvent = Infer<typeof SorafsEvent>;

export const SORAFS_EVENT_NAMES = Object.keys(VARIANTS) as readonly (keyof typeof VARIANTS)[];

export function topicsOfSorafs({ kind, value }: SorafsEvent): Topic[] {
  const digest = 'digest' in value ? value.digest : null;
  const ownId = 'peer' in value ? value.id : null;
  const provider = 'provider_id' in value ? value.provider_id : ownId;
  return topicsOver('Sorafs', kind, [digest, provider]);
}
