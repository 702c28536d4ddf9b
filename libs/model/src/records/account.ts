import { type Infer, named, option, struct, unsupported, vec, withDefault } from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { AccountAlias } from '../ids/alias.js';
import { DomainId } from '../ids/domain-id.js';
import { Uaid } from '../ids/uaid.js';
import { MetadataField } from '../values/metadata.js';
import { ownFrame } from '../versioned.js';

const registered = {
  id: AccountId,
  metadata: MetadataField,
  label: option(AccountAlias),
  uaid: option(Uaid),
  opaque_ids: withDefault(vec(unsupported('identifier resolution (opaque_ids)')), []),
};

export const NewAccount = named('NewAccount', struct(registered));
export type NewAccount = Infer<typeof NewAccount>;

export const Account = named(
  'Account',
  struct({
    ...registered,
    /** The domain that it was registered in. That gives the domain's owner no power over it. */
    home: option(DomainId),
  }),
);
export type Account = Infer<typeof Account>;
export const AccountFrame = ownFrame('Account', Account);
