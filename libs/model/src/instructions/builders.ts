// Builders of the core instructions. The other families have theirs beside them.
import type { JsonContext } from '@iroha-ts/codec';
import type { PublicKey } from '@iroha-ts/crypto';
import type { Parameter } from '../chain/parameter.js';
import type { AccountId } from '../ids/account-id.js';
import { assetAliasParts, parseAssetAlias } from '../ids/alias.js';
import { type AssetDefinitionId, deriveAssetDefinitionId } from '../ids/asset-definition-id.js';
import type { AssetId } from '../ids/asset-id.js';
import type { DomainId } from '../ids/domain-id.js';
import type { Name, RoleId, TriggerId } from '../ids/name.js';
import type { NftId } from '../ids/nft-id.js';
import type { ObjectId } from '../ids/object-id.js';
import type { NewAccount } from '../records/account.js';
import { type NewAssetDefinition, TRANSPARENT_POLICY } from '../records/asset-definition.js';
import type { NewDomain } from '../records/domain.js';
import { permissionOfToken, type PermissionToken } from '../records/permission-token.js';
import { comparePermissions, type Permission } from '../records/permission.js';
import type { ServiceKey } from '../records/service-key.js';
import { type Json, JSON_NULL } from '../values/json.js';
import { EMPTY_METADATA, type Metadata } from '../values/metadata.js';
import type { Numeric } from '../values/numeric.js';
import type {
  LogLevel,
  RemoveKeyValueBox,
  RightsBox,
  SetKeyValueBox,
  TransferBox,
  UnregisterBox,
} from './boxes.js';
import {
  type Executable,
  executableOf,
  type Instruction,
  type RegisterBox,
  type Trigger,
} from './instruction.js';

const register = (value: RegisterBox): Instruction => ({ kind: 'Register', value });
const transfer = (value: TransferBox): Instruction => ({ kind: 'Transfer', value });

export function registerDomain(
  id: DomainId,
  { logo = null, metadata = EMPTY_METADATA }: Partial<Omit<NewDomain, 'id'>> = {},
): Instruction {
  return register({ kind: 'Domain', value: { id, logo, metadata } });
}

export interface AccountOptions extends Partial<Pick<NewAccount, 'metadata' | 'label' | 'uaid'>> {
  readonly home?: DomainId | null;
}

export function registerAccount(id: AccountId, options: AccountOptions = {}): Instruction {
  const { home = null, metadata = EMPTY_METADATA, label = null, uaid = null } = options;
  const account = { id, metadata, label, uaid, opaque_ids: [] };
  if (home === null) return register({ kind: 'Account', value: account });
  return { kind: 'RegisterAccountInDomain', value: { account, domain: home } };
}

type NamedDefinition = Pick<NewAssetDefinition, 'id' | 'name'> & Partial<NewAssetDefinition>;

function namedByAlias(text: string): NamedDefinition {
  const alias = parseAssetAlias(text);
  return { id: deriveAssetDefinitionId(alias), name: assetAliasParts(alias).name, alias };
}

/**
 * Registers a definition, given by its id and name, or by an alias such as
 * `rose#wonderland.universal` from which both come. Unless its fields say otherwise, it has any
 * scale and can always be minted.
 */
export function registerAssetDefinition(
  definition: string | NamedDefinition,
  fields: Partial<NewAssetDefinition> = {},
): Instruction {
  const value: NewAssetDefinition = {
    description: null,
    alias: null,
    spec: { scale: null },
    mintable: { kind: 'Infinitely' },
    logo: null,
    metadata: EMPTY_METADATA,
    balance_scope_policy: 'Global',
    confidential_policy: TRANSPARENT_POLICY,
    ...(typeof definition === 'string' ? namedByAlias(definition) : definition),
    ...fields,
  };
  return register({ kind: 'AssetDefinition', value });
}

export function registerPeer(peer: PublicKey, pop: Uint8Array): Instruction {
  const value = { peer, pop, activation_at: null, expiry_at: null, hsm: null };
  return register({ kind: 'Peer', value });
}

export function unregisterPeer(peer: PublicKey): Instruction {
  return { kind: 'Unregister', value: { kind: 'Peer', value: { object: peer } } };
}

export function mintAsset(destination: AssetId, object: Numeric): Instruction {
  return { kind: 'Mint', value: { kind: 'Asset', value: { object, destination } } };
}

export function burnAsset(destination: AssetId, object: Numeric): Instruction {
  return { kind: 'Burn', value: { kind: 'Asset', value: { object, destination } } };
}

export function transferAsset(
  source: AssetId,
  object: Numeric,
  destination: AccountId,
): Instruction {
  return transfer({ kind: 'Asset', value: { source, object, destination } });
}

export function transferDomain(
  source: AccountId,
  object: DomainId,
  destination: AccountId,
): Instruction {
  return transfer({ kind: 'Domain', value: { source, object, destination } });
}

export function transferAssetDefinition(
  source: AccountId,
  object: AssetDefinitionId,
  destination: AccountId,
): Instruction {
  return transfer({ kind: 'AssetDefinition', value: { source, object, destination } });
}

function rights(token: PermissionToken, destination: AccountId, context: JsonContext): RightsBox {
  return { kind: 'Permission', value: { object: permissionOfToken(token, context), destination } };
}

/** The payload names accounts by their address, so it depends on the network. */
export function grantPermission(
  token: PermissionToken,
  destination: AccountId,
  context: JsonContext,
): Instruction {
  return { kind: 'Grant', value: rights(token, destination, context) };
}

export function revokePermission(
  token: PermissionToken,
  destination: AccountId,
  context: JsonContext,
): Instruction {
  return { kind: 'Revoke', value: rights(token, destination, context) };
}

export function setParameter(value: Parameter): Instruction {
  return { kind: 'SetParameter', value };
}

export function bond(peer: PublicKey, quantity: Numeric): Instruction {
  return { kind: 'Bond', value: { peer, quantity } };
}

export function unbond(peer: PublicKey, quantity: Numeric): Instruction {
  return { kind: 'Unbond', value: { peer, quantity } };
}

export function unregister<Kind extends UnregisterBox['kind']>(
  kind: Kind,
  object: Extract<UnregisterBox, { kind: Kind }>['value']['object'],
): Instruction {
  return { kind: 'Unregister', value: { kind, value: { object } } as UnregisterBox };
}

export function registerNft(id: NftId, content: Metadata = EMPTY_METADATA): Instruction {
  return register({ kind: 'Nft', value: { id, content } });
}

export function transferNft(source: AccountId, object: NftId, destination: AccountId): Instruction {
  return transfer({ kind: 'Nft', value: { source, object, destination } });
}

export function setKeyValue(target: ObjectId, key: Name, value: Json): Instruction {
  if (target.kind === 'Asset') {
    return { kind: 'SetAssetKeyValue', value: { asset: target.value, key, value } };
  }
  if (target.kind === 'Rwa') {
    return {
      kind: 'Rwa',
      value: { kind: 'SetKeyValue', value: { object: target.value, key, value } },
    };
  }
  const box = { kind: target.kind, value: { object: target.value, key, value } };
  return { kind: 'SetKeyValue', value: box as SetKeyValueBox };
}

export function removeKeyValue(target: ObjectId, key: Name): Instruction {
  if (target.kind === 'Asset') {
    return { kind: 'RemoveAssetKeyValue', value: { asset: target.value, key } };
  }
  if (target.kind === 'Rwa') {
    return { kind: 'Rwa', value: { kind: 'RemoveKeyValue', value: { object: target.value, key } } };
  }
  const box = { kind: target.kind, value: { object: target.value, key } };
  return { kind: 'RemoveKeyValue', value: box as RemoveKeyValueBox };
}

/** `grantTo` becomes the role's first holder, and only holders can pass a role on. */
export function registerRole(
  id: RoleId,
  grantTo: AccountId,
  permissions: readonly Permission[] = [],
): Instruction {
  const sorted = permissions.toSorted(comparePermissions);
  const value = { id, permissions: sorted, permission_epochs: [], grant_to: grantTo };
  return register({ kind: 'Role', value });
}

export function grantRole(object: RoleId, destination: AccountId): Instruction {
  return { kind: 'Grant', value: { kind: 'Role', value: { object, destination } } };
}

export function revokeRole(object: RoleId, destination: AccountId): Instruction {
  return { kind: 'Revoke', value: { kind: 'Role', value: { object, destination } } };
}

export function grantRolePermission(object: Permission, destination: RoleId): Instruction {
  return { kind: 'Grant', value: { kind: 'RolePermission', value: { object, destination } } };
}

export function revokeRolePermission(object: Permission, destination: RoleId): Instruction {
  return { kind: 'Revoke', value: { kind: 'RolePermission', value: { object, destination } } };
}

export interface TriggerOptions
  extends
    Pick<Trigger['action'], 'authority' | 'filter'>,
    Partial<Pick<Trigger['action'], 'repeats' | 'retry_policy' | 'metadata'>> {
  readonly instructions: readonly Instruction[] | Executable;
}

/** Unless `repeats` says otherwise, the trigger stays until it is unregistered. */
export function registerTrigger(id: TriggerId, options: TriggerOptions): Instruction {
  const { instructions, authority, filter, retry_policy = null } = options;
  const { repeats = { kind: 'Indefinitely' }, metadata = EMPTY_METADATA } = options;
  const executable = executableOf(instructions);
  const action = { executable, repeats, authority, filter, retry_policy, metadata };
  return register({ kind: 'Trigger', value: { id, action } });
}

export function mintRepetitions(destination: TriggerId, object: number): Instruction {
  return { kind: 'Mint', value: { kind: 'TriggerRepetitions', value: { object, destination } } };
}

export function burnRepetitions(destination: TriggerId, object: number): Instruction {
  return { kind: 'Burn', value: { kind: 'TriggerRepetitions', value: { object, destination } } };
}

export function executeTrigger(trigger: TriggerId, args: Json = JSON_NULL): Instruction {
  return { kind: 'ExecuteTrigger', value: { trigger, args } };
}

export function logMessage(msg: string, level: LogLevel = 'INFO'): Instruction {
  return { kind: 'Log', value: { level, msg } };
}

/** `signature` is the peer key's. A plane's service sends this for itself. */
export function registerServiceKey(service: ServiceKey, signature: Uint8Array): Instruction {
  return { kind: 'RegisterServiceKey', value: { service, signature } };
}
