// Where a right comes from. Owning a domain gives none over an account or a definition in it.
import {
  type AccountId,
  type AssetDefinitionId,
  type AssetId,
  type DataspaceId,
  type DomainId,
  type NftId,
  nftIdParts,
  type PermissionToken,
  type RoleId,
  type TriggerId,
} from '@iroha-ts/model';
import { requireNft } from '../instructions/checks.js';
import { allowIf, anyOf, on, type Rule } from './rule.js';

type Scoped = Extract<PermissionToken, { value: unknown }>;
type SubjectOf<Name> = Extract<Scoped, { kind: Name }>['value'];

export const holderOfToken: Rule<PermissionToken> = (world, token, authority) =>
  allowIf(world.grants.holds(authority, token), () => `lacks ${token.kind}`);

/** Holding the named token for the subject. */
export function token<Name extends Scoped['kind']>(kind: Name): Rule<SubjectOf<Name>> {
  return on((value) => ({ kind, value }) as PermissionToken, holderOfToken);
}

export function globalToken(kind: Exclude<PermissionToken, Scoped>['kind']): Rule<unknown> {
  return on(() => ({ kind }), holderOfToken);
}

const onPublicChain: Rule<unknown> = (world) =>
  world.constants.access === 'Public' ? 'allow' : 'skip';

/**
 * Registering something that lies in no domain. On a private chain that is for those who can
 * register a domain, and so could register the same thing inside one.
 */
export const outsideDomains: Rule<unknown> = anyOf(onPublicChain, globalToken('CanRegisterDomain'));

/** Taking a label or an alias that lies directly in a dataspace. */
export const registrarInDataspace: Rule<unknown> = globalToken('CanRegisterDomain');

export const publisherOfManifests: Rule<DataspaceId> = token('CanPublishSpaceDirectoryManifest');

export const theAccountItself: Rule<AccountId> = (world, account, authority) =>
  allowIf(account === authority, () => `is not ${world.address(account)}`);

export const ownerOfDomain: Rule<DomainId> = (world, id, authority) =>
  allowIf(world.requireDomain(id).owned_by === authority, () => `does not own domain ${id}`);

export const ownerOfDefinition: Rule<AssetDefinitionId> = (world, id, authority) =>
  allowIf(
    world.definitions.require(id).owned_by === authority,
    () => `does not own asset definition ${world.definitions.describe(id)}`,
  );

export const holderOfAsset: Rule<AssetId> = (world, { account }, authority) =>
  allowIf(account === authority, () => `is not the holder ${world.address(account)}`);

export const issuerOfAsset: Rule<AssetId> = on(({ definition }) => definition, ownerOfDefinition);

/** Holding the named token for the asset's definition. */
export function definitionToken(
  kind: Extract<Scoped['kind'], `${string}WithDefinition`>,
): Rule<AssetId> {
  return on(({ definition }) => definition, token(kind));
}

export const holderOfNft: Rule<NftId> = (world, id, authority) =>
  allowIf(requireNft(world, id).owned_by === authority, () => `does not hold NFT ${id}`);

/** An NFT's issuer is whoever owns its domain. */
export const issuerOfNft: Rule<NftId> = on((id) => nftIdParts(id).domain, ownerOfDomain);

export const authorityOfTrigger: Rule<TriggerId> = (world, id, authority) =>
  allowIf(
    world.triggers.require(id).authority === authority,
    () => `is not the authority of trigger ${id}`,
  );

export const holderOfRole: Rule<RoleId> = (world, role, authority) => {
  world.grants.requireRole(role);
  return allowIf(world.grants.hasRole(authority, role), () => `does not have the role ${role}`);
};
