import {
  CodecError,
  enumeration,
  fixedHex,
  type Infer,
  mapped,
  named,
  option,
  struct,
  type Type,
  u32,
  unit,
  unitEnum,
  unsupported,
  vec,
  withDefault,
  withJsonOf,
  wrapper,
} from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { AssetDefinitionId } from '../ids/asset-definition-id.js';
import { AssetId } from '../ids/asset-id.js';
import { DataspaceId, LaneId } from '../ids/dataspace.js';
import { DomainId } from '../ids/domain-id.js';
import { RoleId, TriggerId } from '../ids/name.js';
import { NftId } from '../ids/nft-id.js';
import { RwaId } from '../ids/rwa-id.js';
import { Uaid } from '../ids/uaid.js';
import { EscrowId, EscrowStatus } from '../records/escrow.js';
import { PeerId } from '../records/peer.js';
import { SORACLOUD_EVENT_NAMES } from '../soracloud/events.js';
import { SoracloudName } from '../soracloud/names.js';
import { SORADNS_EVENTS } from '../soradns/directory.js';
import { SoradnsName } from '../soradns/name.js';
import { SORAFS_EVENT_NAMES } from '../sorafs/events.js';
import { SorafsId } from '../sorafs/records.js';

/** A bitmap on the wire, with a bit for each name in order. JSON may leave it out to mean all. */
function eventSet<const Event extends string>(events: readonly Event[]): Type<readonly Event[]> {
  const decode = (bits: number): readonly Event[] => {
    if (bits >>> events.length !== 0) {
      throw new CodecError('invalid_value', `only the lowest ${events.length} bits name events`);
    }
    return events.filter((_, bit) => (bits >>> bit) & 1);
  };
  const encode = (chosen: readonly Event[]): number =>
    events.reduce((bits, event, bit) => (chosen.includes(event) ? bits | (1 << bit) : bits), 0);
  const set = withJsonOf(mapped(wrapper(u32), { decode, encode }), vec(unitEnum(events)), {
    toForm: (chosen) => chosen,
    fromForm: (chosen) => decode(encode(chosen)),
  });
  return withDefault(set, events);
}

const LIFE = ['Created', 'Deleted'] as const;
const METADATA = ['MetadataInserted', 'MetadataRemoved'] as const;
const PERMISSIONS = ['PermissionAdded', 'PermissionRemoved'] as const;

const DomainEvents = eventSet([
  ...LIFE,
  'AnyAssetDefinition',
  'AnyNft',
  'AnyRwa',
  'AnyAccount',
  'AccountLinked',
  'AccountUnlinked',
  ...METADATA,
  'OwnerChanged',
  // Never raised here, but Iroha 3 clients set their bits when they ask for every event.
  'KaigiRosterSummary',
  'KaigiRelayRegistered',
  'KaigiRelayManifestUpdated',
  'KaigiUsageSummary',
  'KaigiRelayHealthUpdated',
  'StreamingTicketReady',
  'StreamingTicketRevoked',
]);

const AccountEvents = eventSet([
  ...LIFE,
  'AnyAsset',
  'ControllerReplaced',
  ...PERMISSIONS,
  'RoleGranted',
  'RoleRevoked',
  ...METADATA,
  'AnyRecovery',
  'AnyRepo',
]);

const AssetDefinitionEvents = eventSet([
  ...LIFE,
  ...METADATA,
  'MintabilityChanged',
  'MintabilityChangedDetailed',
  'TotalQuantityChanged',
  'OwnerChanged',
]);

const RwaEvents = eventSet([
  'Created',
  ...METADATA,
  'OwnerChanged',
  'Split',
  'Merged',
  'Redeemed',
  'Frozen',
  'Unfrozen',
  'Held',
  'Released',
  'ForceTransferred',
  'ControlsChanged',
  'Deleted',
]);

const EscrowEvents = eventSet([
  'Opened',
  'Accepted',
  'PaymentSent',
  'Released',
  'Cancelled',
  'Disputed',
  'Resolved',
]);

const refused = (family: string): Type<never> => unsupported(`filters on ${family} events`);

export const DataFilter = named(
  'DataFilter',
  enumeration({
    Any: unit,
    Peer: struct({ id_matcher: option(PeerId), event_set: eventSet(['Added', 'Removed']) }),
    Domain: struct({ id_matcher: option(DomainId), event_set: DomainEvents }),
    Account: struct({ id_matcher: option(AccountId), event_set: AccountEvents }),
    Asset: struct({
      id_matcher: option(AssetId),
      asset_definition_matcher: option(AssetDefinitionId),
      event_set: eventSet([...LIFE, 'Added', 'Removed', ...METADATA]),
    }),
    AssetDefinition: struct({
      id_matcher: option(AssetDefinitionId),
      event_set: AssetDefinitionEvents,
    }),
    Nft: struct({
      id_matcher: option(NftId),
      event_set: eventSet([...LIFE, ...METADATA, 'OwnerChanged']),
    }),
    Rwa: struct({ id_matcher: option(RwaId), event_set: RwaEvents }),
    Trigger: struct({
      id_matcher: option(TriggerId),
      event_set: eventSet([...LIFE, 'Extended', 'Shortened', ...METADATA]),
    }),
    Role: struct({ id_matcher: option(RoleId), event_set: eventSet([...LIFE, ...PERMISSIONS]) }),
    Configuration: struct({ event_set: eventSet(['Changed']) }),
    Executor: struct({ event_set: eventSet(['Upgraded']) }),
    Proof: refused('proof'),
    Confidential: refused('confidential'),
    VerifyingKey: refused('verifying key'),
    RuntimeUpgrade: refused('runtime upgrade'),
    Soradns: struct({
      directory_matcher: option(fixedHex(32, { spread: true })),
      resolver_matcher: option(fixedHex(32, { spread: true })),
      event_set: eventSet(SORADNS_EVENTS),
    }),
    Sorafs: struct({
      digest_matcher: option(SorafsId),
      provider_matcher: option(SorafsId),
      event_set: eventSet(SORAFS_EVENT_NAMES),
    }),
    SpaceDirectory: struct({
      dataspace_matcher: option(DataspaceId),
      uaid_matcher: option(Uaid),
      event_set: eventSet(['ManifestActivated', 'ManifestExpired', 'ManifestRevoked']),
    }),
    Offline: refused('offline transfer'),
    Oracle: refused('oracle'),
    Social: refused('social'),
    Bridge: refused('bridge'),
    Governance: refused('governance'),
    Escrow: struct({
      id_matcher: option(EscrowId),
      seller_matcher: option(AccountId),
      buyer_matcher: option(AccountId),
      status_matcher: option(EscrowStatus),
      event_set: EscrowEvents,
    }),
    SoradnsName: struct({
      id_matcher: option(SoradnsName),
      event_set: eventSet([
        'Registered',
        'Bound',
        'OwnerChanged',
        'Released',
        'GarSet',
        'GarRemoved',
      ]),
    }),
    Da: struct({
      lane_matcher: option(LaneId),
      owner_matcher: option(AccountId),
      event_set: eventSet(['Recorded', 'Bundled', 'Retired', 'PolicyChanged', 'QuotaChanged']),
    }),
    Soracloud: struct({
      app_matcher: option(SoracloudName),
      service_matcher: option(SoracloudName),
      event_set: eventSet(SORACLOUD_EVENT_NAMES),
    }),
  }),
);
export type DataFilter = Infer<typeof DataFilter>;
