import { SorafsId } from '@iroha-ts/model';
import { Cid } from '@iroha-ts/sorafs';
import { required, typed } from '../routing/parameter.js';

export const tag = 'SoraFS';
export const digest = required(typed("The manifest's digest, in hex.", SorafsId));
export const cid = required(typed("The content's root CID.", Cid));
export const NOT_PINNED = { 404: 'Nobody has pinned it.', 410: 'Its pin is retired.' };
