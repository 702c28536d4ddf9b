// Each of these gives undefined for a value that has no Iroha 2 form, which its lists leave out.
import * as ids from './ids.js';
import { shown } from './no-form.js';
import * as records from './records.js';
import { trigger } from './triggers.js';

export const projectDomain = shown(records.domain);
export const projectAccount = shown(records.account);
export const projectAssetDefinition = shown(records.definition);
export const projectAsset = shown(records.asset);
export const projectNft = shown(records.nft);
export const projectPermission = shown(records.permission);
export const projectTrigger = shown(trigger);
export const projectPeer = shown(ids.key);

/** Every role has a form. */
export const projectRole = records.role;
