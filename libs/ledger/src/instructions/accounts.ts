import {
  algorithmOf,
  CURVE_IDS,
  type Hash,
  type PublicKey,
  SIGNING_ALGORITHMS,
} from '@iroha-ts/crypto';
import {
  type AccountAlias,
  type AccountId,
  controllerOf,
  type DomainId,
  EMPTY_METADATA,
  formatAccountAlias,
  type NewAccount,
  type RegisterAccountInDomain,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import {
  outsideDomains,
  ownerOfDomain,
  publisherOfManifests,
  registrarInDataspace,
  token,
} from '../permissions/rights.js';
import { allOf, anyOf, on, type Rule } from '../permissions/rule.js';
import { KEY_CHECK_WEIGHT } from '../state/meter.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { instruction, unsupported } from './instruction.js';

export const registrarInDomain = anyOf(ownerOfDomain, token('CanRegisterAccount'));

/** People trust a label, so taking one needs a right where it lies, on a public chain too. */
const entitledToLabel: Rule<NewAccount> = (world, { label }, authority) => {
  if (label === null) return 'skip';
  const domain = domainOfLabel(world, label);
  return domain === null
    ? registrarInDataspace(world, label, authority)
    : registrarInDomain(world, domain, authority);
};

/** Manifests restrict, so nobody may put a stranger's key under those that others published. */
const entitledToUaid: Rule<NewAccount> = (world, { id, uaid }, authority) => {
  if (uaid === null || id === authority) return 'skip';
  for (const key of world.keys(tables.manifests, 'uaid', uaid)) {
    const { dataspace } = world.rows(tables.manifests).known(key).manifest;
    const verdict = publisherOfManifests(world, dataspace, authority);
    if (verdict !== 'allow') return verdict;
  }
  return 'skip';
};

const entitledToNames = allOf(entitledToLabel, entitledToUaid);

export const registerAccount = instruction<NewAccount>('register an account', {
  allowed: allOf(outsideDomains, entitledToNames),
  apply: (world, fields) => create(world, fields, null),
});

export const registerAccountInDomain = instruction<RegisterAccountInDomain>(
  'register an account in this domain',
  {
    allowed: allOf(
      on(({ domain }) => domain, registrarInDomain),
      on(({ account }) => account, entitledToNames),
    ),
    apply(world, { account, domain }) {
      world.requireDomain(domain);
      create(world, account, domain);
    },
  },
);

function create(world: World, fields: NewAccount, home: DomainId | null): void {
  const { id, label, uaid, metadata } = fields;
  if (world.accounts.has(id)) {
    throw new RejectionError('already_exists', `account ${world.address(id)} already exists`);
  }
  checkCanSign(world, id);
  if (label !== null) bindLabel(world, label, id);
  if (uaid !== null) bindUaid(world, uaid, id);
  const account = { ...fields, home };
  world.accounts.put({ ...account, metadata: EMPTY_METADATA });
  world.metadata.attach({ kind: 'Account', value: id }, metadata);
  world.emit({ kind: 'Account', value: { kind: 'Created', value: account } });
}

function domainOfLabel(world: World, { domain, dataspace }: AccountAlias): DomainId | null {
  const { alias } = world.requireDataspace(dataspace);
  return domain === null ? null : (`${domain}.${alias}` as DomainId);
}

function bindLabel(world: World, label: AccountAlias, id: AccountId): void {
  const domain = domainOfLabel(world, label);
  if (domain !== null) world.requireDomain(domain);
  const text = formatAccountAlias(world.catalog.get(), label) ?? '';
  const aliases = world.rows(tables.accountAliases);
  const bound = aliases.get(text);
  if (bound !== undefined) {
    const message = `the label ${text} is taken by account ${world.address(bound)}`;
    throw new RejectionError('already_exists', message);
  }
  aliases.set(text, id);
}

function bindUaid(world: World, uaid: Hash, id: AccountId): void {
  const bound = world.rows(tables.uaids).get(uaid);
  if (bound !== undefined) {
    const message = `uaid:${uaid} belongs to account ${world.address(bound)}`;
    throw new RejectionError('already_exists', message);
  }
  world.rows(tables.uaids).set(uaid, id);
}

/** Whatever was sent to an account that cannot sign would be lost. */
function checkCanSign(world: World, id: AccountId): void {
  const { kind, value } = controllerOf(id);
  if (kind === 'Single') {
    checkKey(world, value);
    return;
  }
  for (const { public_key } of value.members) checkKey(world, public_key);
  const { max_signatures } = world.parameters.get().transaction;
  const heaviest = value.members.map(({ weight }) => weight).sort((a, b) => b - a);
  const reachable = heaviest.slice(0, max_signatures).reduce((sum, weight) => sum + weight, 0);
  if (reachable >= value.threshold) return;
  const message = `the threshold takes more signatures than max_signatures, which is ${max_signatures}`;
  throw new RejectionError('limit_exceeded', message);
}

function checkKey(world: World, key: PublicKey): void {
  const { constants, crypto } = world;
  const algorithm = algorithmOf(key);
  if (!SIGNING_ALGORITHMS.includes(algorithm)) throw unsupported(`accounts with ${algorithm} keys`);
  if (!constants.allowed_signing.includes(algorithm)) {
    const message = `this chain accepts ${constants.allowed_signing.join(', ')} keys, not ${algorithm}`;
    throw new RejectionError('algorithm_not_allowed', message);
  }
  if (!constants.allowed_curve_ids.includes(CURVE_IDS[algorithm])) {
    const message = `this chain's allowed_curve_ids lack ${CURVE_IDS[algorithm]}, the curve of ${algorithm} keys`;
    throw new RejectionError('algorithm_not_allowed', message);
  }
  world.spendIfStored(KEY_CHECK_WEIGHT);
  if (!crypto.isValidKey(key)) {
    throw new RejectionError('invalid_instruction', `no private key has the public key ${key}`);
  }
  if (key === constants.genesis_public_key) {
    const message =
      'the genesis key cannot have an account: it signs nothing after the first block';
    throw new RejectionError('genesis_authority', message);
  }
}
