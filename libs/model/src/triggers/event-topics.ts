import type { Hash } from '@iroha-ts/crypto';
import type { Lane } from '../chain/catalog.js';
import type { AssetEvent, DataEvent, MetadataEvent } from '../chain/events.js';
import type { DaEvent } from '../da/records.js';
import type { AccountId } from '../ids/account-id.js';
import { assetAliasParts } from '../ids/alias.js';
import type { AssetDefinitionId } from '../ids/asset-definition-id.js';
import type { AssetId } from '../ids/asset-id.js';
import type { DomainId } from '../ids/domain-id.js';
import { type NftId, nftIdParts } from '../ids/nft-id.js';
import { type RwaId, rwaIdParts } from '../ids/rwa-id.js';
import type { AssetDefinition } from '../records/asset-definition.js';
import { topicsOfSoracloud } from '../soracloud/events.js';
import { topicsOfSorafs } from '../sorafs/events.js';
import { ANY_DATA, assetMatcher, type Topic, topic, topicsOver } from './topic.js';

/** A domain's filter also covers what happens to the accounts and definitions in it. */
export interface DomainLookup {
  homeOf(account: AccountId): DomainId | null;
  domainOf(definition: AssetDefinitionId): DomainId | null;
}

/** The domain that a definition's alias lies in. */
export function domainOfDefinition({ alias }: Pick<AssetDefinition, 'alias'>): DomainId | null {
  return alias && assetAliasParts(alias).domain;
}

export interface TransactionEvent {
  readonly hash: Hash;
  /** Null while it is in no block. */
  readonly height: number | null;
  readonly lane: Pick<Lane, 'id' | 'dataspace'>;
  readonly status: 'Queued' | 'Expired' | 'Approved' | 'Rejected';
}

export function topicsOfTransaction({ hash, height, lane, status }: TransactionEvent): Topic[] {
  const values = [hash, height ?? 'none', lane.id, lane.dataspace, status];
  return topicsOver('Pipeline', 'Transaction', values);
}

export type BlockStatus = 'Created' | 'Approved' | 'Committed' | 'Applied';

export function topicsOfBlock(height: number, status: BlockStatus): Topic[] {
  return topicsOver('Pipeline', 'Block', [height, status]);
}

/** A filter matches the event if `topicsOfFilter` gives one of these. Some may repeat. */
export function topicsOfEvent(event: DataEvent, lookup: DomainLookup): Topic[] {
  if (event.kind !== 'TriggerRun') return [ANY_DATA, ...topicsOfChange(event, lookup)];
  const run = event.value;
  if (run.kind === 'MatchesDropped' || run.kind === 'ChainStopped') return [];
  const detail =
    run.kind === 'Called' ? run.value.authority : run.value.failure ? 'Failure' : 'Success';
  return topicsOver(event.kind, run.kind, [run.value.trigger, detail]);
}

function topicsOfChange(event: DataEvent, lookup: DomainLookup): Topic[] {
  const { kind: family, value: change } = event;
  switch (family) {
    case 'Domain':
      return topicsOver(family, change.kind, [idIn(change.value, 'domain')]);
    case 'Account':
      return change.kind === 'Unlinked'
        ? topicsOver('Domain', 'AccountUnlinked', [change.value.domain])
        : [
            ...ofAccount(change.kind, change.value.id, change.value.home),
            ...(change.kind === 'Created' ? ofDomain('AccountLinked', change.value.home) : []),
          ];
    case 'AssetDefinition': {
      if (change.kind === 'Created' || change.kind === 'Deleted') {
        return ofDefinition(change.kind, change.value.id, domainOfDefinition(change.value));
      }
      const { definition } = change.value;
      const names = change.kind === 'MintabilityChanged' ? [`${change.kind}Detailed`] : [];
      return [change.kind, ...names].flatMap((name) =>
        ofDefinition(name, definition, lookup.domainOf(definition)),
      );
    }
    case 'Asset':
      return ofBalance(change, lookup);
    case 'Permission': {
      const name = change.kind === 'Granted' ? 'PermissionAdded' : 'PermissionRemoved';
      return ofAccount(name, change.value.account, lookup.homeOf(change.value.account));
    }
    case 'Role':
      return change.kind === 'Granted' || change.kind === 'Revoked'
        ? ofAccount(`Role${change.kind}`, change.value.account, lookup.homeOf(change.value.account))
        : topicsOver(family, change.kind, [idIn(change.value, 'role')]);
    case 'Da':
      return topicsOver(family, change.kind, valuesOfDa(change));
    case 'Peer':
      return topicsOver(family, change.kind, [change.value]);
    case 'Parameter':
      return [topic('Configuration', change.kind)];
    case 'Executor':
      return [topic(family, change.kind)];
    case 'Metadata':
      return ofMetadata(change, lookup);
    case 'Nft':
      return ofNft(change.kind, idIn<NftId, 'nft'>(change.value, 'nft'));
    case 'Rwa':
      return ofLot(change.kind, idIn<RwaId, 'rwa'>(change.value, 'rwa'));
    case 'Trigger':
      return topicsOver(family, change.kind, [idIn(change.value, 'trigger')]);
    case 'Escrow': {
      const { id, seller, buyer, status } = change.value;
      return topicsOver(family, change.kind, [id, seller, buyer, status]);
    }
    case 'Soradns': {
      const body = change.value;
      const directory = 'directory_id' in body ? body.directory_id : null;
      const resolver = 'resolver_id' in body ? body.resolver_id : null;
      return topicsOver(family, change.kind, [directory, resolver]);
    }
    case 'SoradnsName':
      return topicsOver(family, change.kind, [change.value.name]);
    case 'Soracloud':
      return topicsOfSoracloud(change);
    case 'Sorafs':
      return topicsOfSorafs(change);
    case 'SpaceDirectory':
      return topicsOver(family, change.kind, [change.value.dataspace, change.value.uaid]);
    default:
      return [];
  }
}

/** An event's body is the id itself, the new record, or a change that names the id in `field`. */
function idIn<Id extends string, Field extends string>(
  body: Id | { readonly id: Id } | Readonly<Record<Field, Id>>,
  field: Field,
): Id {
  if (typeof body === 'string') return body;
  return 'id' in body ? body.id : body[field];
}

function valuesOfDa({ kind, value }: DaEvent): [number | null, AccountId | null] {
  if (kind === 'PolicyChanged') return [null, null];
  return kind === 'QuotaChanged' ? [null, value.account] : [value.lane_id, value.owner];
}

function ofDomain(name: string, domain: DomainId | null): Topic[] {
  return domain === null ? [] : topicsOver('Domain', name, [domain]);
}

function ofAccount(name: string, id: AccountId, home: DomainId | null): Topic[] {
  return [...topicsOver('Account', name, [id]), ...ofDomain('AnyAccount', home)];
}

function ofDefinition(name: string, id: AssetDefinitionId, domain: DomainId | null): Topic[] {
  return [...topicsOver('AssetDefinition', name, [id]), ...ofDomain('AnyAssetDefinition', domain)];
}

function ofNft(name: string, id: NftId): Topic[] {
  return [...topicsOver('Nft', name, [id]), ...ofDomain('AnyNft', nftIdParts(id).domain)];
}

function ofLot(name: string, id: RwaId): Topic[] {
  return [...topicsOver('Rwa', name, [id]), ...ofDomain('AnyRwa', rwaIdParts(id).domain)];
}

function ofAsset(name: string, asset: AssetId, lookup: DomainLookup): Topic[] {
  return [
    ...topicsOver('Asset', name, [assetMatcher(asset), asset.definition]),
    ...ofAccount('AnyAsset', asset.account, lookup.homeOf(asset.account)),
  ];
}

function ofBalance({ kind, value }: AssetEvent, lookup: DomainLookup): Topic[] {
  if (kind === 'Created' || kind === 'Deleted') return ofAsset(kind, value, lookup);
  if (kind === 'Minted') return ofAsset('Added', value.asset, lookup);
  if (kind === 'Burned') return ofAsset('Removed', value.asset, lookup);
  const account = kind === 'FeePaid' ? value.sink : value.destination;
  const added = account === null ? [] : ofAsset('Added', { ...value.source, account }, lookup);
  return [...ofAsset('Removed', value.source, lookup), ...added];
}

function ofMetadata({ kind, value: { object } }: MetadataEvent, lookup: DomainLookup): Topic[] {
  const name = `Metadata${kind}`;
  switch (object.kind) {
    case 'Account':
      return ofAccount(name, object.value, lookup.homeOf(object.value));
    case 'AssetDefinition':
      return ofDefinition(name, object.value, lookup.domainOf(object.value));
    case 'Asset':
      return ofAsset(name, object.value, lookup);
    case 'Nft':
      return ofNft(name, object.value);
    case 'Rwa':
      return ofLot(name, object.value);
    default:
      return topicsOver(object.kind, name, [object.value]);
  }
}
