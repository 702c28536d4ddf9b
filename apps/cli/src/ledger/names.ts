// People name things by label, alias or public key, and the ledger takes addresses.
import type { ToriiClient } from '@iroha-ts/client';
import {
  type AnyType,
  fromJson,
  isJsonObject,
  type JsonObject,
  type JsonValue,
  quote,
  struct,
  toJson,
  vec,
} from '@iroha-ts/codec';
import { parsePublicKey } from '@iroha-ts/crypto';
import * as model from '@iroha-ts/model';
import { CliError } from '../terminal/cli-error.js';

/** A permission's payload is free JSON to the codec, so its addresses are listed here. */
const AddressesOfPermission = struct({
  payload: struct({
    account: model.AccountId,
    authority: model.AccountId,
    asset_definition: model.AssetDefinitionId,
    asset: model.AssetId,
    dataspace: model.DataspaceId,
  }),
});
const AddressesOfRole = struct({ permissions: vec(model.Permission), grant_to: model.AccountId });
const AddressesOfFees = struct({ Custom: struct({ payload: model.FeeSchedule }) });

function isPublicKey(text: string): boolean {
  return /^\s*(\w+:)?[\da-f]{60,}\s*$/i.test(text);
}

function isFeesParameter(json: JsonValue): boolean {
  const custom = isJsonObject(json) ? json.Custom : undefined;
  return isJsonObject(custom) && custom.id === model.FEES_PARAMETER_ID;
}

/** Each name costs one request at most, and an address costs none. */
export class Names {
  private readonly known = new Map<string, JsonValue>();
  private readonly newAccounts: model.NewAccount[] = [];

  constructor(private readonly client: ToriiClient) {}

  /** Takes in the names that these instructions register, which the ledger does not have yet. */
  learn(instructions: readonly model.Instruction[]): void {
    for (const { kind, value } of instructions) {
      if (kind === 'RegisterAccountInDomain') this.newAccounts.push(value.account);
      if (kind !== 'Register') continue;
      if (value.kind === 'Account') this.newAccounts.push(value.value);
      if (value.kind === 'AssetDefinition' && value.value.alias !== null) {
        this.known.set(value.value.alias, model.formatAssetDefinitionId(value.value.id));
      }
    }
  }

  async label(text: string): Promise<model.AccountAlias> {
    const { name, domain, dataspace } = model.parseAccountAlias(text);
    return {
      label: name,
      domain: domain && model.domainParts(domain).name,
      dataspace: fromJson(model.DataspaceId, await this.dataspace(dataspace), this.client.context),
    };
  }

  /**
   * Puts addresses in place of names wherever `type` has an address. Whatever does not fit the
   * type is left as it is, for the decoder to complain of.
   */
  async resolve(type: AnyType, json: JsonValue): Promise<JsonValue> {
    if (typeof json === 'string') {
      if (type === model.AccountId) return this.account(json);
      if (type === model.AssetDefinitionId) return this.definition(json);
      if (type === model.AssetId) return this.asset(json);
      if (type === model.DataspaceId) return this.dataspace(json);
    }
    if (type === model.Permission) return this.resolve(AddressesOfPermission, json);
    if (type === model.NewRole) return this.resolve(AddressesOfRole, json);
    if (type === model.Parameter && isFeesParameter(json)) {
      return this.resolve(AddressesOfFees, json);
    }
    const { shape } = type;
    if (shape.kind === 'lazy') return this.resolve(shape.resolve(), json);
    if (shape.kind === 'set') return this.resolve(shape.list, json);
    if ('inner' in shape) return this.resolve(shape.inner, json);
    if (shape.kind === 'vec' && Array.isArray(json)) {
      const items = [];
      for (const item of json as JsonValue[]) items.push(await this.resolve(shape.element, item));
      return items;
    }
    if (!isJsonObject(json)) return json;
    if ('fields' in shape) return this.members(shape.fields, json);
    return 'variants' in shape ? this.members(shape.variants, json) : json;
  }

  private async members(
    declared: readonly { readonly name: string; readonly type: AnyType | null }[],
    json: JsonObject,
  ): Promise<JsonObject> {
    const entries: [string, JsonValue][] = [];
    for (const [key, member] of Object.entries(json)) {
      const type = declared.find(({ name }) => name === key)?.type;
      entries.push([key, type ? await this.resolve(type, member) : member]);
    }
    return Object.fromEntries(entries);
  }

  private async account(text: string): Promise<JsonValue> {
    const { context } = this.client;
    // Iroha 2's `key@domain` is that key's account, whatever labels the domain has.
    const [key = ''] = text.split('@', 1);
    if (isPublicKey(key)) {
      return toJson(model.AccountId, model.accountIdOf(parsePublicKey(key)), context);
    }
    if (!text.includes('@')) return text;
    return this.once(text, async () => {
      const wanted = await this.label(text);
      const pending = this.newAccounts.findLast(
        ({ label }) =>
          label?.label === wanted.label &&
          label.domain === wanted.domain &&
          label.dataspace === wanted.dataspace,
      );
      return toJson(
        model.AccountId,
        pending?.id ?? (await this.client.resolveAccount(text)),
        context,
      );
    });
  }

  private async definition(text: string): Promise<JsonValue> {
    if (!text.includes('#')) return text;
    return this.once(model.parseAssetAlias(text), async () =>
      model.formatAssetDefinitionId(await this.client.resolveDefinition(text)),
    );
  }

  /** `<definition>#<account>`, and perhaps a scope. An alias has a `#` of its own. */
  private async asset(text: string): Promise<JsonValue> {
    const parts = text.split('#');
    const scope = /^\s*(global\s*$|dataspace:)/i.test(parts.at(-1) ?? '') ? parts.splice(-1) : [];
    const account = parts.pop();
    if (account === undefined || parts.length === 0) return text;
    const ids = [await this.definition(parts.join('#')), await this.account(account)];
    return [...(ids as string[]), ...scope].join('#');
  }

  private async dataspace(text: string): Promise<JsonValue> {
    const alias = text.trim().toLowerCase();
    if (/^\d*$/.test(alias)) return alias;
    if (alias === model.UNIVERSAL_DATASPACE) return model.UNIVERSAL_DATASPACE_ID;
    return this.once(`dataspace:${alias}`, async () => {
      const found = model.findDataspace(await this.client.catalog(), alias);
      if (found) return found.id;
      throw new CliError('not_found', `the catalog has no dataspace ${quote(alias)}`);
    });
  }

  private async once(name: string, find: () => Promise<JsonValue>): Promise<JsonValue> {
    const found = this.known.get(name) ?? (await find());
    this.known.set(name, found);
    return found;
  }
}
