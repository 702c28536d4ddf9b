import type { PermissionToken } from '@iroha-ts/model';
import { subjectOf } from '../state/references.js';
import {
  authorityOfTrigger,
  globalToken,
  holderOfAsset,
  holderOfNft,
  holderOfToken,
  issuerOfAsset,
  issuerOfNft,
  ownerOfDefinition,
  ownerOfDomain,
  theAccountItself,
} from './rights.js';
import { anyOf, type Rule } from './rule.js';

const PASSED_ON_BY_HOLDERS: ReadonlySet<PermissionToken['kind']> = new Set([
  'CanManageDa',
  'CanRegisterDomain',
  'CanSetParameters',
  'CanReadLedger',
  'CanManageSoradns',
  'CanRegisterSmartContractCode',
] as const);

const upgrader = globalToken('CanUpgradeExecutor');
const governor = globalToken('CanSetParameters');
/** With no resolver left to pass the token on, disputed funds would stay in custody for good. */
const appointerOfResolver = anyOf(holderOfToken, (world, token, authority) =>
  world.grants.isHeld('CanResolveEscrowDispute') ? 'skip' : governor(world, token, authority),
);
const storageManager = globalToken('CanManageSorafs');
const hostingManager = globalToken('CanManageSoracloud');
const moverOfNft = anyOf(holderOfNft, issuerOfNft);

/** Who may grant and revoke a token: whoever has the right that it passes on, without a token. */
export const grantorOfToken: Rule<PermissionToken> = (world, token, authority) => {
  if (token.kind === 'Declared') return upgrader(world, token, authority);
  // Holding an asset gives no right to mint it.
  if (token.kind === 'CanMintAsset') return issuerOfAsset(world, token.value, authority);
  if (token.kind === 'CanTransferNft') return moverOfNft(world, token.value, authority);
  if (token.kind === 'CanResolveEscrowDispute') return appointerOfResolver(world, token, authority);
  if (token.kind === 'CanManageSorafs') return governor(world, token, authority);
  if (token.kind === 'CanRegisterSorafsPin') return storageManager(world, token, authority);
  if (token.kind === 'CanManageSoracloud') return governor(world, token, authority);
  if (token.kind === 'CanDeploySoracloud') return hostingManager(world, token, authority);
  if (PASSED_ON_BY_HOLDERS.has(token.kind)) return holderOfToken(world, token, authority);
  const subject = subjectOf(token);
  switch (subject.kind) {
    case 'domain':
      return ownerOfDomain(world, subject.id, authority);
    case 'account':
    case 'authority':
      return theAccountItself(world, subject.id, authority);
    case 'asset_definition':
      return ownerOfDefinition(world, subject.id, authority);
    case 'asset':
      return holderOfAsset(world, subject.id, authority);
    case 'nft':
      return issuerOfNft(world, subject.id, authority);
    case 'trigger':
      return authorityOfTrigger(world, subject.id, authority);
    case 'dataspace':
      return governor(world, subject.id, authority);
    case null:
      return { deny: () => `is not genesis, which alone decides who has ${token.kind}` };
  }
};
