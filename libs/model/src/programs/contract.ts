import {
  boundedString,
  bytes,
  type Infer,
  named,
  option,
  safeU64,
  string,
  struct,
  unitEnum,
  vec,
  withBase64,
  withDefault,
} from '@iroha-ts/codec';
import type { CryptoSuite, Hash } from '@iroha-ts/crypto';
import { AccountId } from '../ids/account-id.js';
import { AssetDefinitionId } from '../ids/asset-definition-id.js';
import { HashType } from '../ids/crypto-types.js';
import { EscrowId } from '../records/escrow.js';
import { Json } from '../values/json.js';
import { Numeric } from '../values/numeric.js';
import { preimage } from '../versioned.js';

/** What `contractAddressOf` gives. */
export const ContractAddress = HashType;
export type ContractAddress = Hash;

export const MAX_MANDATE_ENTRIES = 16;
export const EntrypointName = boundedString(255);

/** All that a call may do in its caller's name. */
export const Mandate = named(
  'Mandate',
  struct({
    /** The most that may leave the caller's balances. */
    spend: withDefault(
      vec(struct({ asset_definition: AssetDefinitionId, quantity: Numeric }), {
        max: MAX_MANDATE_ENTRIES,
      }),
      [],
    ),
    /** The escrows in which the contract may take the caller's steps. */
    escrows: withDefault(vec(EscrowId, { max: MAX_MANDATE_ENTRIES }), []),
  }),
);
export type Mandate = Infer<typeof Mandate>;

export const NO_MANDATE: Mandate = { spend: [], escrows: [] };

/** `payload` and `mandate` are for the contract's initialiser. */
export const DeployContract = struct({
  bytecode: withBase64(bytes),
  /** Tells apart one deployer's contracts with the same code. */
  salt: withDefault(boundedString(255), ''),
  payload: option(Json),
  mandate: withDefault(Mandate, NO_MANDATE),
});
export type DeployContract = Infer<typeof DeployContract>;

export const CallContract = struct({
  contract: ContractAddress,
  entrypoint: EntrypointName,
  payload: option(Json),
  mandate: withDefault(Mandate, NO_MANDATE),
});
export type CallContract = Infer<typeof CallContract>;

export const Entrypoint = named(
  'Entrypoint',
  struct({
    name: string,
    /** An `Init` runs once, at deployment, and a `View` changes nothing. */
    kind: unitEnum(['Public', 'View', 'Init']),
    parameters: vec(struct({ name: string, type: string })),
    returns: option(string),
  }),
);
export type Entrypoint = Infer<typeof Entrypoint>;

/** It never changes, and is never removed. */
export const Contract = named(
  'Contract',
  struct({
    address: ContractAddress,
    /** The contract acts as this account, for which no key signs. */
    account: AccountId,
    code_hash: HashType,
    deployer: AccountId,
    deployed_at_height: safeU64,
    entrypoints: vec(Entrypoint),
  }),
);
export type Contract = Infer<typeof Contract>;

export const ContractCode = named(
  'ContractCode',
  struct({ code_hash: HashType, bytecode: withBase64(bytes) }),
);

export const ContractStateEntry = named(
  'ContractStateEntry',
  struct({ key: string, value: option(withBase64(bytes)) }),
);

export function codeHashOf(crypto: CryptoSuite, bytecode: Uint8Array): Hash {
  return crypto.hashFunction('blake2b-256').hash(bytecode);
}

const addressPreimage = preimage(
  'ContractAddress',
  struct({ deployer: AccountId, code_hash: HashType, salt: string }),
);

/** It covers the code, so whoever signs a call has signed for the code that will run. */
export function contractAddressOf(
  crypto: CryptoSuite,
  deployer: AccountId,
  code_hash: Hash,
  salt = '',
): ContractAddress {
  return crypto.hashFunction('blake2b-256').hash(addressPreimage({ deployer, code_hash, salt }));
}
