import { algorithmOf, SIGNING_ALGORITHMS } from '@iroha-ts/crypto';
import {
  type AccountId,
  type DomainId,
  type NewAccount,
  type RegisterAccountInDomain,
  signatoryOf,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { outsideDomains, ownerOfDomain, token } from '../permissions/rights.js';
import { anyOf, on } from '../permissions/rule.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { instruction, unsupported } from './instruction.js';
import { detachMetadata } from './metadata.js';

export const registerAccount = instruction<NewAccount>('register an account', {
  allowed: outsideDomains,
  apply: (world, fields) => create(world, fields, null),
});

export const registerAccountInDomain = instruction<RegisterAccountInDomain>(
  'register an account in this domain',
  {
    allowed: on(({ domain }) => domain, anyOf(ownerOfDomain, token('CanRegisterAccount'))),
    apply(world, { account, domain }) {
      world.requireDomain(domain);
      create(world, account, domain);
    },
  },
);

function create(world: World, fields: NewAccount, home: DomainId | null): void {
  if (fields.label !== null) throw unsupported('account aliases (label)');
  if (fields.uaid !== null) throw unsupported('universal account ids (uaid)');
  checkCanSign(world, fields.id);
  if (world.accounts.has(fields.id)) {
    const message = `account ${world.address(fields.id)} already exists`;
    throw new RejectionError('already_exists', message);
  }
  const account = { ...fields, home };
  world.accounts.set(account.id, detachMetadata(world, tables.accounts, account));
  world.emit({ kind: 'Account', value: { kind: 'Created', value: account } });
}

/** Whatever was sent to an account that cannot sign would be lost. */
function checkCanSign({ constants, crypto }: World, id: AccountId): void {
  const key = signatoryOf(id);
  if (key === undefined) throw unsupported('multisig accounts');
  const algorithm = algorithmOf(key);
  if (!SIGNING_ALGORITHMS.includes(algorithm)) throw unsupported(`accounts with ${algorithm} keys`);
  if (!constants.allowed_signing.includes(algorithm)) {
    const message = `this chain accepts ${constants.allowed_signing.join(', ')} keys, not ${algorithm}`;
    throw new RejectionError('algorithm_not_allowed', message);
  }
  if (!crypto.isValidKey(key)) {
    throw new RejectionError('invalid_instruction', `no private key has the public key ${key}`);
  }
  if (key === constants.genesis_public_key) {
    const message =
      'the genesis key cannot have an account: it signs nothing after the first block';
    throw new RejectionError('genesis_authority', message);
  }
}
