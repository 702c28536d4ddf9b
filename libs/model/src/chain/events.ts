// Events are stored by variant index, so every enum here grows only at its end.
import { enumeration, type Infer, named, option, safeU64, struct, u32, vec } from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { AssetDefinitionId } from '../ids/asset-definition-id.js';
import { AssetId } from '../ids/asset-id.js';
import { PublicKeyType } from '../ids/crypto-types.js';
import { DomainId } from '../ids/domain-id.js';
import { Account } from '../records/account.js';
import { AssetDefinition, Mintable } from '../records/asset-definition.js';
import { Domain } from '../records/domain.js';
import { PermissionToken } from '../records/permission-token.js';
import { Epoch } from '../records/staking.js';
import { Numeric } from '../values/numeric.js';
import { ownFrame } from '../versioned.js';
import { Parameter } from './parameter.js';

export const DomainEvent = enumeration({
  Created: Domain,
  Deleted: DomainId,
  OwnerChanged: { domain: DomainId, new_owner: AccountId },
});
export type DomainEvent = Infer<typeof DomainEvent>;

export const AccountEvent = enumeration({ Created: Account, Deleted: AccountId });
export type AccountEvent = Infer<typeof AccountEvent>;

export const AssetDefinitionEvent = enumeration({
  Created: AssetDefinition,
  Deleted: AssetDefinitionId,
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

/** One change to the world state. */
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
  }),
);
export type DataEvent = Infer<typeof DataEvent>;

/** `transaction` is an index into the block, or null for what the block itself did. */
export const BlockEvent = struct({ transaction: option(u32), event: DataEvent });
export type BlockEvent = Infer<typeof BlockEvent>;

/** Stored with the block, and not hashed. */
export const BlockEvents = struct({ events: vec(BlockEvent) });
export type BlockEvents = Infer<typeof BlockEvents>;
export const BlockEventsFrame = ownFrame('BlockEvents', BlockEvents);
