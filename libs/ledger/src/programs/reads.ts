// What a program can learn of the ledger, and what that costs.
import {
  type AnyType,
  enumeration,
  fromJson,
  type Infer,
  type JsonValue,
  option,
  string,
  struct,
  toJson,
  type Type,
} from '@iroha-ts/codec';
import { addressGas } from '@iroha-ts/ivm';
import {
  Account,
  AccountId,
  anyTokenOf,
  AssetDefinition,
  AssetDefinitionId,
  AssetEscrow,
  assetIdOf,
  Contract,
  ContractAddress,
  Domain,
  EscrowId,
  isTokenName,
  Json,
  JSON_NULL,
  jsonOf,
  Name,
  Nft,
  type Numeric,
  type ObjectId,
  ZERO,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { rejectingAs } from '../instructions/checks.js';
import { balanceKey } from '../state/keys.js';
import { weightOf } from '../state/meter.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';

const LOOKUP_GAS = 200;
/** Reading and writing addresses is most of the work. */
const JSON_GAS_PER_WEIGHT = 20;
const MAX_REQUEST_LENGTH = 2048;

const object = <Id>(id: Type<Id>): Type<{ readonly id: Id; readonly key: Name | null }> =>
  struct({ id, key: option(Name) });

/** Domains and NFTs are spelt as they are stored: respelling takes the runtime's Unicode tables. */
const ProgramQuery = enumeration({
  Account: object(AccountId),
  AssetDefinition: object(AssetDefinitionId),
  Domain: object(string),
  Nft: object(string),
  Escrow: struct({ id: EscrowId }),
  Contract: struct({ id: ContractAddress }),
  Parameter: struct({ id: Name }),
});
type ProgramQuery = Infer<typeof ProgramQuery>;

interface Found {
  readonly type: AnyType;
  readonly record: unknown;
  /** Whose own it is. */
  readonly owners: readonly (AccountId | null | undefined)[];
}

export function paidJson<T>(world: World, type: Type<T>, value: T): JsonValue {
  world.call.gas.meter.charge(JSON_GAS_PER_WEIGHT * weightOf(value) + multisigGas(value));
  return toJson(type, value, world.json);
}

/** The work of writing an address grows with the square of its length, and only these are long. */
function multisigGas(value: unknown): number {
  if (typeof value === 'string') return /^ms[\dA-F]+$/.test(value) ? addressGas(value.length) : 0;
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return 0;
  return Object.values(value).reduce<number>((sum, part) => sum + multisigGas(part), 0);
}

/** One program's reads. */
export class Reads {
  /**
   * On a private chain it sees what `viewers` own, or everything if the first has CanReadLedger.
   * Without viewers it is the executor, which sees everything.
   */
  constructor(
    private readonly world: World,
    private readonly viewers?: readonly [AccountId, ...AccountId[]],
  ) {}

  balance(account: AccountId, definition: AssetDefinitionId): Numeric {
    this.requireSight([account]);
    const key = balanceKey(assetIdOf(definition, account));
    return this.world.rows(tables.balances).get(key) ?? ZERO;
  }

  hasPermission(account: AccountId, name: string, payload: Json | undefined): boolean {
    this.requireSight([account]);
    return holdsNamed(this.world, account, name, payload);
  }

  /** The record without its metadata, or with `key` that one value. Null if there is none. */
  query(request: JsonValue): JsonValue {
    const { world } = this;
    const query = rejectingAs('invalid_instruction', () => {
      payForText(world, jsonOf(request));
      return fromJson(ProgramQuery, request, world.json);
    });
    const { type, record, owners } = this.find(query);
    if (query.kind !== 'Parameter') this.requireSight(owners);
    if (record === undefined) return null;
    const key = 'key' in query.value ? query.value.key : null;
    if (key === null) return paidJson(world, type, record);
    const holder = { kind: query.kind, value: query.value.id } as ObjectId;
    return paidJson(world, Json, world.metadata.get(holder, key) ?? JSON_NULL);
  }

  private find({ kind, value }: ProgramQuery): Found {
    const { world } = this;
    const owned = (type: AnyType, record?: { readonly owned_by: AccountId }): Found => ({
      type,
      record,
      owners: [record?.owned_by],
    });
    switch (kind) {
      case 'Account':
        return { type: Account, record: world.accounts.get(value.id), owners: [value.id] };
      case 'AssetDefinition':
        return owned(AssetDefinition, world.definitions.get(value.id));
      case 'Domain':
        return owned(Domain, world.rows(tables.domains).get(value.id));
      case 'Nft':
        return owned(Nft, world.rows(tables.nfts).get(value.id));
      case 'Escrow': {
        const record = world.rows(tables.escrows).get(value.id);
        return { type: AssetEscrow, record, owners: [record?.seller, record?.buyer] };
      }
      case 'Contract': {
        const record = world.rows(tables.contracts).get(value.id);
        return { type: Contract, record, owners: [record?.account, record?.deployer] };
      }
      case 'Parameter':
        return {
          type: Json,
          record: world.rows(tables.customParameters).get(value.id),
          owners: [],
        };
    }
  }

  private requireSight(owners: Found['owners']): void {
    const { world, viewers } = this;
    world.call.gas.meter.charge(LOOKUP_GAS);
    if (!viewers || world.constants.access === 'Public' || world.isGenesis) return;
    if (viewers.some((viewer) => owners.includes(viewer))) return;
    payForRoles(world, viewers[0]);
    if (world.grants.holds(viewers[0], { kind: 'CanReadLedger' })) return;
    const message = `this chain is private: a program that acts as ${world.address(viewers[0])} reads only what is its own or its caller's, without CanReadLedger`;
    throw new RejectionError('not_permitted', message);
  }
}

/** Without a payload, a declared token counts whatever its payload. */
export function holdsNamed(
  world: World,
  account: AccountId,
  name: string,
  payload?: Json,
): boolean {
  payForRoles(world, account);
  if (!isTokenName(name)) {
    if (!world.executor?.permissions.includes(name)) return false;
    if (payload === undefined) return world.grants.holdsDeclared(account, name);
  }
  if (payload !== undefined) payForText(world, payload);
  const token = rejectingAs('invalid_permission', () =>
    anyTokenOf({ name, payload: payload ?? JSON_NULL }, world.json),
  );
  return world.grants.holds(account, token);
}

function payForRoles(world: World, account: AccountId): void {
  world.call.gas.meter.charge(LOOKUP_GAS + (LOOKUP_GAS / 4) * world.grants.countRoles(account));
}

function payForText(world: World, text: string): void {
  if (text.length > MAX_REQUEST_LENGTH) {
    const message = `a program's query may have ${MAX_REQUEST_LENGTH} characters`;
    throw new RejectionError('limit_exceeded', message);
  }
  world.call.gas.meter.charge(addressGas(text.length));
}
