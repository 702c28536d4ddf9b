// Events are stored by variant index, so every enum here grows only at its end.
import {
  enumeration,
  type Infer,
  named,
  option,
  safeU64,
  string,
  struct,
  u32,
  unit,
  vec,
} from '@iroha-ts/codec';
import { DaEvent } from '../da/records.js';
import { AccountId } from '../ids/account-id.js';
import { AssetDefinitionId } from '../ids/asset-definition-id.js';
import { AssetId } from '../ids/asset-id.js';
import { HashType, PublicKeyType } from '../ids/crypto-types.js';
import { DataspaceId } from '../ids/dataspace.js';
import { DomainId } from '../ids/domain-id.js';
import { Name, RoleId, TriggerId } from '../ids/name.js';
import { NftId } from '../ids/nft-id.js';
import { ObjectId } from '../ids/object-id.js';
import { RwaId } from '../ids/rwa-id.js';
import { Uaid } from '../ids/uaid.js';
import { LogLevel } from '../instructions/boxes.js';
import { Trigger } from '../instructions/instruction.js';
import { ContractEvent, ExecutorEvent } from '../programs/events.js';
import { Account } from '../records/account.js';
import { AssetDefinition, Mintable } from '../records/asset-definition.js';
import { Domain } from '../records/domain.js';
import { AssetEscrow } from '../records/escrow.js';
import { MultisigSpec } from '../records/multisig.js';
import { Nft } from '../records/nft.js';
import { PermissionToken } from '../records/permission-token.js';
import { Role } from '../records/role.js';
import { Rwa, RwaControls, RwaParent } from '../records/rwa.js';
import { ServiceKeyEvent } from '../records/service-key.js';
import { Epoch } from '../records/staking.js';
import { SoracloudEvent } from '../soracloud/events.js';
import { SoradnsEvent } from '../soradns/directory.js';
import { SoradnsNameEvent } from '../soradns/names.js';
import { SorafsEvent } from '../sorafs/events.js';
import { Json } from '../values/json.js';
import { Numeric } from '../values/numeric.js';
import { ownFrame } from '../versioned.js';
import { Parameter } from './parameter.js';
import { Rejection } from './report.js';

export const DomainEvent = enumeration({
  Created: Domain,
  Deleted: DomainId,
  OwnerChanged: { domain: DomainId, new_owner: AccountId },
});
export type DomainEvent = Infer<typeof DomainEvent>;

/** Here and for definitions, `Deleted` has the last record, without its metadata. */
export const AccountEvent = enumeration({
  Created: Account,
  Deleted: Account,
  /** The domain was unregistered, so it is no longer the account's home, nor holds its label. */
  Unlinked: { account: AccountId, domain: DomainId },
});
export type AccountEvent = Infer<typeof AccountEvent>;

export const AssetDefinitionEvent = enumeration({
  Created: AssetDefinition,
  Deleted: AssetDefinition,
  OwnerChanged: { definition: AssetDefinitionId, new_owner: AccountId },
  MintabilityChanged: { definition: AssetDefinitionId, mintable: Mintable },
  TotalQuantityChanged: { definition: AssetDefinitionId, total_quantity: Numeric },
});
export type AssetDefinitionEvent = Infer<typeof AssetDefinitionEvent>;

/** A transfer is one event, not a removal and an addition, because blocks are mostly transfers. */
export const AssetEvent = enumeration({
  /** A balance came to exist. The event that fills it follows. */
  Created: AssetId,
  Deleted: AssetId,
  Minted: { asset: AssetId, quantity: Numeric },
  Burned: { asset: AssetId, quantity: Numeric },
  Transferred: { source: AssetId, quantity: Numeric, destination: AccountId },
  /** Without a sink the fee was burned. */
  FeePaid: { source: AssetId, quantity: Numeric, sink: option(AccountId) },
});
export type AssetEvent = Infer<typeof AssetEvent>;

export const PermissionEvent = enumeration({
  Granted: { account: AccountId, token: PermissionToken },
  Revoked: { account: AccountId, token: PermissionToken },
});
export type PermissionEvent = Infer<typeof PermissionEvent>;

export const PeerEvent = enumeration({ Added: PublicKeyType, Removed: PublicKeyType });
export type PeerEvent = Infer<typeof PeerEvent>;

export const ParameterEvent = enumeration({
  /** `old` is null for a parameter that had no value. */
  Changed: { old: option(Parameter), new: Parameter },
});
export type ParameterEvent = Infer<typeof ParameterEvent>;

const stakeMovement = { account: AccountId, peer: PublicKeyType, quantity: Numeric };

/** Quantities are of the stake asset. Bonded takes from a balance, and Released adds to one. */
export const StakingEvent = enumeration({
  Bonded: stakeMovement,
  Unbonded: stakeMovement,
  Released: stakeMovement,
  /** `quantity` was burned from all the stake behind the peer, each account losing its share. */
  Slashed: { peer: PublicKeyType, quantity: Numeric, offence_height: safeU64 },
  EpochStarted: Epoch,
});
export type StakingEvent = Infer<typeof StakingEvent>;

const entry = { object: ObjectId, key: Name, value: Json };

/** `Removed` has the value that the key had. */
export const MetadataEvent = enumeration({ Inserted: entry, Removed: entry });
export type MetadataEvent = Infer<typeof MetadataEvent>;

export const NftEvent = enumeration({
  Created: Nft,
  Deleted: NftId,
  OwnerChanged: { nft: NftId, new_owner: AccountId },
});
export type NftEvent = Infer<typeof NftEvent>;

export const RoleEvent = enumeration({
  Created: Role,
  Deleted: RoleId,
  PermissionAdded: { role: RoleId, token: PermissionToken },
  PermissionRemoved: { role: RoleId, token: PermissionToken },
  Granted: { role: RoleId, account: AccountId },
  Revoked: { role: RoleId, account: AccountId },
});
export type RoleEvent = Infer<typeof RoleEvent>;

export const TriggerEvent = enumeration({
  Created: Trigger,
  Deleted: TriggerId,
  Extended: { trigger: TriggerId, by: u32 },
  Shortened: { trigger: TriggerId, by: u32 },
});
export type TriggerEvent = Infer<typeof TriggerEvent>;

/** These change no state, so no data filter matches them. */
export const TriggerRunEvent = enumeration({
  /** `authority` is the caller. */
  Called: { trigger: TriggerId, authority: AccountId, args: Json },
  /** It follows the events of the run. A run that failed has none but its fee. */
  Completed: { trigger: TriggerId, failure: option(Rejection) },
  /** The backlog of runs was full, so some of this block's events set off no trigger. */
  MatchesDropped: unit,
  /** This trigger's run would have set off more, past the depth or length of a chain. */
  ChainStopped: TriggerId,
});
export type TriggerRunEvent = Infer<typeof TriggerRunEvent>;

const lotPart = { rwa: RwaId, quantity: Numeric };
/** `child` is the lot that the new owner got, which is `rwa` itself if it moved whole. */
const lotMove = { ...lotPart, child: RwaId, new_owner: AccountId };

export const RwaEvent = enumeration({
  Created: Rwa,
  Deleted: RwaId,
  OwnerChanged: { rwa: RwaId, new_owner: AccountId },
  Split: lotMove,
  Merged: { rwa: RwaId, parents: vec(RwaParent) },
  Redeemed: lotPart,
  Frozen: RwaId,
  Unfrozen: RwaId,
  Held: lotPart,
  Released: lotPart,
  ForceTransferred: lotMove,
  ControlsChanged: { rwa: RwaId, controls: RwaControls },
});
export type RwaEvent = Infer<typeof RwaEvent>;

/** Each has the record as it is afterwards. */
export const EscrowEvent = enumeration({
  Opened: AssetEscrow,
  Accepted: AssetEscrow,
  PaymentSent: AssetEscrow,
  Released: AssetEscrow,
  Cancelled: AssetEscrow,
  Disputed: AssetEscrow,
  Resolved: AssetEscrow,
});
export type EscrowEvent = Infer<typeof EscrowEvent>;

/** Each is raised by its instruction, and `epoch` is when it takes effect. */
const manifestChange = {
  uaid: Uaid,
  dataspace: DataspaceId,
  manifest_hash: HashType,
  epoch: safeU64,
};

export const SpaceDirectoryEvent = enumeration({
  ManifestActivated: manifestChange,
  ManifestExpired: manifestChange,
  ManifestRevoked: manifestChange,
});
export type SpaceDirectoryEvent = Infer<typeof SpaceDirectoryEvent>;

const proposal = { account: AccountId, instructions_hash: HashType };

export const MultisigEvent = enumeration({
  Registered: { account: AccountId, spec: MultisigSpec },
  Proposed: { ...proposal, signatory: AccountId },
  Approved: { ...proposal, signatory: AccountId },
  /** It follows the events of the proposal's instructions. */
  Executed: proposal,
});
export type MultisigEvent = Infer<typeof MultisigEvent>;

export const LogEvent = enumeration({
  Logged: { authority: AccountId, level: LogLevel, msg: string },
});
export type LogEvent = Infer<typeof LogEvent>;

/** One thing that happened in a block. Triggers match these, so they are part of consensus. */
export const DataEvent = named(
  'DataEvent',
  enumeration({
    Domain: DomainEvent,
    Account: AccountEvent,
    AssetDefinition: AssetDefinitionEvent,
    Asset: AssetEvent,
    Permission: PermissionEvent,
    Peer: PeerEvent,
    Parameter: ParameterEvent,
    Staking: StakingEvent,
    Metadata: MetadataEvent,
    Nft: NftEvent,
    Role: RoleEvent,
    Trigger: TriggerEvent,
    TriggerRun: TriggerRunEvent,
    Rwa: RwaEvent,
    Escrow: EscrowEvent,
    SpaceDirectory: SpaceDirectoryEvent,
    Multisig: MultisigEvent,
    Log: LogEvent,
    ServiceKey: ServiceKeyEvent,
    Soradns: SoradnsEvent,
    SoradnsName: SoradnsNameEvent,
    Sorafs: SorafsEvent,
    Contract: ContractEvent,
    Executor: ExecutorEvent,
    Da: DaEvent,
    Soracloud: SoracloudEvent,
  }),
);
export type DataEvent = Infer<typeof DataEvent>;

/** `transaction` is an index into the block, or null for what a trigger or the block itself did. */
export const BlockEvent = struct({ transaction: option(u32), event: DataEvent });
export type BlockEvent = Infer<typeof BlockEvent>;

/** Stored with the block, and not hashed. */
export const BlockEvents = struct({ events: vec(BlockEvent) });
export type BlockEvents = Infer<typeof BlockEvents>;
export const BlockEventsFrame = ownFrame('BlockEvents', BlockEvents);
