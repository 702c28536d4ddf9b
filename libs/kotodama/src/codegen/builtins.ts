// The built-in functions that are one syscall each.
import { INSTRUCTION_FIELDS, type SyscallName, type ValueType, VERDICTS } from '@iroha-ts/ivm';
import { numberOfType } from '../types.js';

/**
 * Besides a type: `asText` and `asJson` take any single value and convert it, `data` takes bytes or
 * a string, and `escrowId` takes bytes or a name.
 */
export type Parameter = ValueType | 'asText' | 'asJson' | 'data' | 'escrowId';

export interface Builtin {
  readonly syscall: SyscallName;
  readonly params: readonly Parameter[];
  readonly returns?: ValueType;
  /** Whether the last parameter may be left out, which passes a null pointer. */
  readonly hasOptional?: boolean;
  /** Constants that go before and after the arguments. */
  readonly before?: number;
  readonly after?: number;
  readonly endsRun?: boolean;
}

const ACCOUNT = 'AccountId';
const DEFINITION = 'AssetDefinitionId';

function effect(syscall: SyscallName, ...params: Parameter[]): Builtin {
  return { syscall, params };
}

function giving(returns: ValueType, syscall: SyscallName, ...params: Parameter[]): Builtin {
  return { syscall, params, returns };
}

function withOptional(builtin: Builtin): Builtin {
  return { ...builtin, hasOptional: true };
}

function jsonGetter(type: ValueType): Builtin {
  return { ...giving(type, 'JSON_MEMBER', 'Json', 'string'), after: numberOfType(type) };
}

function instructionField(field: (typeof INSTRUCTION_FIELDS)[number], type: ValueType): Builtin {
  return { ...giving(type, 'INSTRUCTION_FIELD'), before: INSTRUCTION_FIELDS.indexOf(field) };
}

function verdict(kind: (typeof VERDICTS)[number], ...params: Parameter[]): Builtin {
  return { ...effect('VERDICT', ...params), before: VERDICTS.indexOf(kind), endsRun: true };
}

function verifier(scheme: number): Builtin {
  return { ...giving('bool', 'VERIFY_SIGNATURE', 'data', 'bytes', 'bytes'), after: scheme };
}

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries<Builtin>({
    fail: { ...effect('FAIL', 'string'), endsRun: true },
    info: effect('DEBUG_LOG', 'asText'),
    len: giving('int', 'TLV_LEN', 'data'),
    divide: giving('Numeric', 'NUMERIC_DIVIDE', 'Numeric', 'Numeric', 'int'),
    hash: giving('bytes', 'IROHA_HASH', 'data'),
    sha256: giving('bytes', 'SHA256_HASH', 'data'),
    sha3: giving('bytes', 'SHA3_HASH', 'data'),
    verify_ed25519: verifier(1),
    verify_secp256k1: verifier(2),

    json_has: giving('bool', 'JSON_HAS', 'Json', 'string'),
    json_with: giving('Json', 'JSON_SET', 'Json', 'string', 'asJson'),
    json_len: giving('int', 'JSON_LENGTH', 'Json'),
    json_at: giving('Json', 'JSON_ELEMENT', 'Json', 'int'),
    json_get_int: jsonGetter('int'),
    json_get_bool: jsonGetter('bool'),
    json_get_string: jsonGetter('string'),
    json_get_bytes: jsonGetter('bytes'),
    json_get_numeric: jsonGetter('Numeric'),
    json_get_json: jsonGetter('Json'),
    json_get_name: jsonGetter('Name'),
    json_get_account_id: jsonGetter(ACCOUNT),
    json_get_asset_definition_id: jsonGetter(DEFINITION),
    json_get_asset_id: jsonGetter('AssetId'),
    json_get_nft_id: jsonGetter('NftId'),
    json_get_domain_id: jsonGetter('DomainId'),

    authority: giving(ACCOUNT, 'GET_AUTHORITY'),
    contract_account: giving(ACCOUNT, 'CONTRACT_ACCOUNT'),
    current_time_ms: giving('int', 'CURRENT_TIME_MS'),
    block_height: giving('int', 'BLOCK_HEIGHT'),
    trigger_args: giving('Json', 'GET_PAYLOAD'),
    trigger_event: giving('Json', 'GET_EVENT'),
    balance: giving('Numeric', 'GET_ACCOUNT_BALANCE', ACCOUNT, DEFINITION),
    has_permission: withOptional(giving('bool', 'HAS_PERMISSION', ACCOUNT, 'Name', 'Json')),
    query: giving('Json', 'EXECUTE_QUERY', 'Json'),
    call_contract: giving('Json', 'CALL_CONTRACT', 'string', 'string', 'Json'),

    transfer_asset: effect('TRANSFER_ASSET', ACCOUNT, ACCOUNT, DEFINITION, 'Numeric'),
    mint_asset: effect('MINT_ASSET', ACCOUNT, DEFINITION, 'Numeric'),
    burn_asset: effect('BURN_ASSET', ACCOUNT, DEFINITION, 'Numeric'),
    unregister_asset: effect('UNREGISTER_ASSET', DEFINITION),
    register_domain: effect('REGISTER_DOMAIN', 'DomainId'),
    unregister_domain: effect('UNREGISTER_DOMAIN', 'DomainId'),
    transfer_domain: effect('TRANSFER_DOMAIN', 'DomainId', ACCOUNT),
    register_account: effect('REGISTER_ACCOUNT', ACCOUNT),
    unregister_account: effect('UNREGISTER_ACCOUNT', ACCOUNT),
    set_account_detail: effect('SET_ACCOUNT_DETAIL', ACCOUNT, 'Name', 'asJson'),
    nft_mint_asset: effect('NFT_MINT_ASSET', 'NftId', ACCOUNT),
    nft_transfer_asset: effect('NFT_TRANSFER_ASSET', ACCOUNT, 'NftId', ACCOUNT),
    nft_burn_asset: effect('NFT_BURN_ASSET', 'NftId'),
    grant_role: effect('GRANT_ROLE', ACCOUNT, 'Name'),
    revoke_role: effect('REVOKE_ROLE', ACCOUNT, 'Name'),
    delete_role: effect('DELETE_ROLE', 'Name'),
    grant_permission: withOptional(effect('GRANT_PERMISSION', ACCOUNT, 'Name', 'Json')),
    revoke_permission: withOptional(effect('REVOKE_PERMISSION', ACCOUNT, 'Name', 'Json')),
    execute_trigger: effect('EXECUTE_TRIGGER', 'Name', 'Json'),
    remove_trigger: effect('REMOVE_TRIGGER', 'Name'),
    execute_instruction: effect('EXECUTE_INSTRUCTION', 'bytes'),

    escrow_open_offer: withOptional(
      effect('ESCROW_OPEN_OFFER', 'escrowId', DEFINITION, 'Numeric', 'data'),
    ),
    escrow_accept: effect('ESCROW_ACCEPT', 'escrowId'),
    escrow_mark_payment_sent: effect('ESCROW_MARK_PAYMENT_SENT', 'escrowId'),
    escrow_release: effect('ESCROW_RELEASE', 'escrowId'),
    escrow_cancel: effect('ESCROW_CANCEL', 'escrowId'),
    escrow_open_dispute: withOptional(effect('ESCROW_OPEN_DISPUTE', 'escrowId', 'data')),
    escrow_resolve_dispute: withOptional(
      effect('ESCROW_RESOLVE_DISPUTE', 'escrowId', 'Numeric', 'Numeric', 'data'),
    ),

    instruction_kind: instructionField('kind', 'string'),
    instruction_json: instructionField('json', 'Json'),
    instruction_source: instructionField('source', ACCOUNT),
    instruction_destination: instructionField('destination', ACCOUNT),
    instruction_asset_definition: instructionField('asset_definition', DEFINITION),
    instruction_quantity: instructionField('quantity', 'Numeric'),
    allow: verdict('allow'),
    skip: verdict('skip'),
    deny: verdict('deny', 'string'),
    define_permission: effect('DEFINE_PERMISSION', 'Name'),
  }),
);

/** Each makes its type from a string, a Json value or a number. */
export const CONSTRUCTORS: ReadonlyMap<string, ValueType> = new Map([
  ['int', 'int'],
  ['numeric', 'Numeric'],
  ['json', 'Json'],
  ['name', 'Name'],
  ['hex', 'bytes'],
  ['account', ACCOUNT],
  ['account_id', ACCOUNT],
  ['asset_definition', DEFINITION],
  ['asset_id', 'AssetId'],
  ['nft_id', 'NftId'],
  ['domain', 'DomainId'],
  ['domain_id', 'DomainId'],
]);

/** Built-ins of the full language that this subset leaves out. */
export const REFUSED_BUILTINS = new RegExp(
  '^(poseidon[26]|pubkgen|valcom|setvl|(zk|vrf|axt|sm[234]|schema|subscription|state)_\\w+|' +
    'build_\\w+_inline|(register|create_new)_asset|(create|register)_(trigger|role)|' +
    '(un)?register_peer|set_trigger_enabled|set_execution_depth|create_nfts_for_all_users|' +
    'nft_set_metadata|transfer_batch|verify_ds_proof|use_asset_handle|norito_bytes|' +
    'pointer_to_norito|(en|de)code_int)$',
);
