import { fromHex, fromJson } from '@iroha-ts/codec';
import { parsePublicKey } from '@iroha-ts/crypto';
import * as model from '@iroha-ts/model';
import type { GlobalOptions } from '../iroha/global-options.js';
import { CliError, reading } from '../terminal/cli-error.js';
import { Session } from './session.js';

interface IdFlags extends GlobalOptions {
  readonly id: string;
}

interface DefinitionFlags extends GlobalOptions {
  readonly id?: string;
  readonly name?: string;
  readonly alias?: string;
  readonly description?: string;
  readonly scale?: number;
  readonly mintOnce?: boolean;
}

interface PeerFlags extends GlobalOptions {
  readonly key: string;
}

export async function registerDomain(flags: IdFlags): Promise<void> {
  const id = reading('--id', () => model.parseDomainId(flags.id));
  await (await Session.open(flags)).write(model.registerDomain(id));
}

export async function registerAccount(
  flags: IdFlags & { readonly domain?: string | true },
): Promise<void> {
  const { domain } = flags;
  const session = await Session.open(flags);
  const home =
    domain === undefined
      ? undefined
      : domain === true
        ? session.configuredDomain()
        : reading('--domain', () => model.parseDomainId(domain));
  const id = session.account('--id', flags.id);
  await session.write(model.registerAccount(id, { home }), { account: session.address(id) });
}

function definitionId(
  { id }: DefinitionFlags,
  alias: model.AssetAlias | undefined,
): model.AssetDefinitionId {
  if (id !== undefined && !id.includes('#')) {
    return reading('--id', () => model.parseAssetDefinitionId(id));
  }
  const source = id ?? alias;
  if (source === undefined) throw new CliError('bad_argument', 'give --alias, --id or both');
  return reading('--id', () => model.deriveAssetDefinitionId(source));
}

export async function registerDefinition(flags: DefinitionFlags): Promise<void> {
  const aliasText = flags.alias ?? (flags.id?.includes('#') ? flags.id : undefined);
  const alias =
    aliasText === undefined
      ? undefined
      : reading('--alias', () => model.parseAssetAlias(aliasText));
  const id = model.formatAssetDefinitionId(definitionId(flags, alias));
  const name = flags.name ?? (alias && model.assetAliasParts(alias).name);
  if (name === undefined)
    throw new CliError('bad_argument', 'give --name, or --alias to take it from');
  const session = await Session.open(flags);
  const fields = {
    id,
    name,
    alias: alias ?? null,
    description: flags.description ?? null,
    spec: { scale: flags.scale ?? null },
    mintable: flags.mintOnce ? 'Once' : 'Infinitely',
  };
  const value = fromJson(model.NewAssetDefinition, fields, session.client.context);
  await session.write(
    { kind: 'Register', value: { kind: 'AssetDefinition', value } },
    { definition: id },
  );
}

export async function registerPeer(flags: PeerFlags & { readonly pop: string }): Promise<void> {
  const key = reading('--key', () => parsePublicKey(flags.key));
  const pop = reading('--pop', () => fromHex(flags.pop.trim().replace(/^0x/i, '')));
  await (await Session.open(flags)).write(model.registerPeer(key, pop));
}

export async function unregisterPeer(flags: PeerFlags): Promise<void> {
  const key = reading('--key', () => parsePublicKey(flags.key));
  await (await Session.open(flags)).write(model.unregisterPeer(key));
}
