import {
  type AssetDefinitionId,
  type AssetId,
  assetIdOf,
  burnAsset,
  formatAssetDefinitionId,
  formatAssetId,
  formatNumeric,
  mintAsset,
  type Numeric,
  parseAssetAlias,
  parseAssetDefinitionId,
  parseNumeric,
  transferAsset,
} from '@iroha-ts/model';
import type { GlobalOptions } from '../iroha/global-options.js';
import { CliError, reading } from '../terminal/cli-error.js';
import { Session } from './session.js';

interface AssetFlags extends GlobalOptions {
  readonly definition?: string;
  readonly definitionAlias?: string;
  readonly account?: string;
}

interface QuantityFlags extends AssetFlags {
  readonly quantity: string;
}

async function definitionOf(session: Session, flags: AssetFlags): Promise<AssetDefinitionId> {
  const text = flags.definition ?? flags.definitionAlias;
  if (text === undefined) {
    throw new CliError('bad_argument', 'name the asset with --definition, by its address or alias');
  }
  if (!text.includes('#')) return reading('--definition', () => parseAssetDefinitionId(text));
  return session.client.resolveDefinition(reading('--definition', () => parseAssetAlias(text)));
}

async function assetOf(session: Session, flags: AssetFlags): Promise<AssetId> {
  const account = session.account('--account', flags.account);
  return assetIdOf(await definitionOf(session, flags), account);
}

function quantityOf(flags: QuantityFlags): Numeric {
  return reading('--quantity', () => parseNumeric(flags.quantity));
}

export async function get(flags: AssetFlags): Promise<void> {
  const session = await Session.open(flags);
  const { client } = session;
  const asset = await assetOf(session, flags);
  const definition = formatAssetDefinitionId(asset.definition);
  const value = formatNumeric(await client.balance(asset.account, asset.definition));
  const id = formatAssetId(asset, client.context.chainDiscriminant);
  session.print({ id, value, definition, account: session.address(asset.account) }, [value]);
}

export async function mint(flags: QuantityFlags): Promise<void> {
  const quantity = quantityOf(flags);
  const session = await Session.open(flags);
  await session.write(mintAsset(await assetOf(session, flags), quantity));
}

export async function burn(flags: QuantityFlags): Promise<void> {
  const quantity = quantityOf(flags);
  const session = await Session.open(flags);
  await session.write(burnAsset(await assetOf(session, flags), quantity));
}

export async function transfer(flags: QuantityFlags & { readonly to: string }): Promise<void> {
  const quantity = quantityOf(flags);
  const session = await Session.open(flags);
  const destination = session.account('--to', flags.to);
  await session.write(transferAsset(await assetOf(session, flags), quantity, destination));
}
