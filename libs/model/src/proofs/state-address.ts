// Where the ledger keeps what clients most often have proved. A client must work the key out for
// itself, or a peer could prove some other entry. A test holds these equal to the ledger's own.
import {
  CodecError,
  CodedError,
  decodeNorito,
  encodeNorito,
  encodeUtf8,
  quote,
  type Type,
} from '@iroha-ts/codec';
import { type CryptoSuite, type Hash, parseHash } from '@iroha-ts/crypto';
import { AccountId } from '../ids/account-id.js';
import { AssetDefinitionId } from '../ids/asset-definition-id.js';
import { type AssetId, formatAssetScope } from '../ids/asset-id.js';

export interface StateAddress {
  readonly table: number;
  readonly key: string;
}

const ACCOUNTS_TABLE = 7;
const BALANCES_TABLE = 10;
const PROGRAM_STATE_TABLE = 92;
const MAX_LITERAL_ID_LENGTH = 256;
const VALUE_VERSION = 1;

/** Under any other spelling, such as an address or an alias, an absence would be proved. */
function requireId<Id extends string>(type: Type<Id>, id: Id, noun: string): void {
  try {
    if (decodeNorito(type, encodeNorito(type, id)) === id) return;
  } catch (error) {
    if (!(error instanceof CodedError)) throw error;
  }
  const message = `expected ${noun}, not ${quote(id)}: parse an address, or resolve an alias, first`;
  throw new CodecError('invalid_value', message);
}

/** Throws a CodecError for text that is no id. */
export function addressOfAccount(id: AccountId, crypto: CryptoSuite): StateAddress {
  requireId(AccountId, id, 'an AccountId');
  const isLiteral = id.length <= MAX_LITERAL_ID_LENGTH;
  const key = isLiteral ? id : `h${crypto.hashFunction('blake2b-256').hash(encodeUtf8(id))}`;
  return { table: ACCOUNTS_TABLE, key };
}

export function addressOfBalance(asset: AssetId, crypto: CryptoSuite): StateAddress {
  requireId(AssetDefinitionId, asset.definition, 'an AssetDefinitionId');
  const holder = addressOfAccount(asset.account, crypto).key;
  const key = `${holder}/${asset.definition}/${formatAssetScope(asset.scope)}`;
  return { table: BALANCES_TABLE, key };
}

/** `key` is as the contract spells it. The entry's value is of the type `bytes`. */
export function addressOfContractState(contract: Hash, key: string): StateAddress {
  return { table: PROGRAM_STATE_TABLE, key: `${parseHash(contract)}/${key}` };
}

/** Throws a CodecError. */
export function decodeStateValue<T>(type: Type<T>, value: Uint8Array): T {
  if (value[0] !== VALUE_VERSION) {
    throw new CodecError('unsupported', `this release reads entries of version ${VALUE_VERSION}`);
  }
  return decodeNorito(type, value.slice(1), 'compact');
}
