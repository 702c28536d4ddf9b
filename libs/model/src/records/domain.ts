import { type Infer, named, option, struct } from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { DomainId } from '../ids/domain-id.js';
import { MetadataField } from '../values/metadata.js';
import { Logo } from '../values/plain-text.js';
import { ownFrame } from '../versioned.js';

const registered = { id: DomainId, logo: option(Logo), metadata: MetadataField };

export const NewDomain = named('NewDomain', struct(registered));
export type NewDomain = Infer<typeof NewDomain>;

export const Domain = named('Domain', struct({ ...registered, owned_by: AccountId }));
export type Domain = Infer<typeof Domain>;
export const DomainFrame = ownFrame('Domain', Domain);
