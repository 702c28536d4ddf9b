// The bodies of Iroha 3's instructions, with their variants and fields in wire order.
import {
  bytes,
  enumeration,
  type Infer,
  named,
  string,
  struct,
  u32,
  unitEnum,
  withBase64,
  withDefault,
  wrapper,
} from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { AssetDefinitionId } from '../ids/asset-definition-id.js';
import { AssetId } from '../ids/asset-id.js';
import { PublicKeyType } from '../ids/crypto-types.js';
import { DomainId } from '../ids/domain-id.js';
import { Name, RoleId, TriggerId } from '../ids/name.js';
import { NftId } from '../ids/nft-id.js';
import { NewAccount } from '../records/account.js';
import { PeerId } from '../records/peer.js';
import { Permission } from '../records/permission.js';
import { Json, JSON_NULL } from '../values/json.js';
import { Numeric } from '../values/numeric.js';

export const UnregisterBox = enumeration({
  Peer: struct({ object: PeerId }),
  Domain: struct({ object: DomainId }),
  Account: struct({ object: AccountId }),
  AssetDefinition: struct({ object: AssetDefinitionId }),
  Nft: struct({ object: NftId }),
  Role: struct({ object: RoleId }),
  Trigger: struct({ object: TriggerId }),
});
export type UnregisterBox = Infer<typeof UnregisterBox>;

/** Mint and Burn have the same body. */
export const SupplyBox = named(
  'SupplyChange',
  enumeration({
    Asset: struct({ object: Numeric, destination: AssetId }),
    TriggerRepetitions: struct({ object: u32, destination: TriggerId }),
  }),
);
export type SupplyBox = Infer<typeof SupplyBox>;

export const TransferBox = enumeration({
  Domain: struct({ source: AccountId, object: DomainId, destination: AccountId }),
  AssetDefinition: struct({ source: AccountId, object: AssetDefinitionId, destination: AccountId }),
  Asset: struct({ source: AssetId, object: Numeric, destination: AccountId }),
  Nft: struct({ source: AccountId, object: NftId, destination: AccountId }),
});
export type TransferBox = Infer<typeof TransferBox>;

/** Grant and Revoke have the same body. */
export const RightsBox = named(
  'RightsChange',
  enumeration({
    Permission: struct({ object: Permission, destination: AccountId }),
    Role: struct({ object: RoleId, destination: AccountId }),
    RolePermission: struct({ object: Permission, destination: RoleId }),
  }),
);
export type RightsBox = Infer<typeof RightsBox>;

const entry = { key: Name, value: Json };

export const SetKeyValueBox = enumeration({
  Domain: struct({ object: DomainId, ...entry }),
  Account: struct({ object: AccountId, ...entry }),
  AssetDefinition: struct({ object: AssetDefinitionId, ...entry }),
  Nft: struct({ object: NftId, ...entry }),
  Trigger: struct({ object: TriggerId, ...entry }),
});
export type SetKeyValueBox = Infer<typeof SetKeyValueBox>;

export const RemoveKeyValueBox = enumeration({
  Domain: struct({ object: DomainId, key: Name }),
  Account: struct({ object: AccountId, key: Name }),
  AssetDefinition: struct({ object: AssetDefinitionId, key: Name }),
  Nft: struct({ object: NftId, key: Name }),
  Trigger: struct({ object: TriggerId, key: Name }),
});
export type RemoveKeyValueBox = Infer<typeof RemoveKeyValueBox>;

export const SetAssetKeyValue = struct({ asset: AssetId, ...entry });
export const RemoveAssetKeyValue = struct({ asset: AssetId, key: Name });
export const ExecuteTrigger = struct({ trigger: TriggerId, args: withDefault(Json, JSON_NULL) });
export const CustomInstruction = struct({ payload: Json });

export const IvmBytecode = wrapper(withBase64(bytes));
export const Upgrade = struct({ executor: struct({ bytecode: IvmBytecode }) });

export const LogLevel = unitEnum(['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR']);
export type LogLevel = Infer<typeof LogLevel>;
export const Log = struct({ level: LogLevel, msg: string });

/** This project's own: registers an account and records its home domain. */
export const RegisterAccountInDomain = struct({ account: NewAccount, domain: DomainId });
export type RegisterAccountInDomain = Infer<typeof RegisterAccountInDomain>;

/** This project's own: the body of Bond and Unbond, which move the signer's stake behind a peer. */
export const StakeChange = struct({ peer: PublicKeyType, quantity: Numeric });
export type StakeChange = Infer<typeof StakeChange>;
