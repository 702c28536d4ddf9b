import * as model from '@iroha-ts/model';
import { reading } from '../../terminal/cli-error.js';
import {
  type ObjectFlags,
  readDefinitionId,
  readMeta,
  readParties,
  required,
  type TransferFlags,
} from '../flags.js';
import type { Session } from '../session.js';
import { write } from '../write.js';

interface DefinitionFlags extends ObjectFlags {
  readonly name?: string;
  readonly description?: string;
  readonly logo?: string;
  readonly meta?: string;
  readonly scale?: number;
  readonly mintable?: string;
  readonly mintOnce?: boolean;
  readonly balanceScope?: 'global' | 'dataspace-restricted';
}

/** Also takes the spellings that need no quotes in a shell, such as `limited:3`. */
function parseMintable(text: string): model.Mintable {
  const spelled = text
    .trim()
    .toLowerCase()
    .replace(/:(\d+)$/, '($1)');
  return model.parseMintable(spelled.charAt(0).toUpperCase() + spelled.slice(1));
}

function idOf({ id }: DefinitionFlags, alias: model.AssetAlias | null): model.AssetDefinitionId {
  const source = required(id ?? alias ?? undefined, 'give --alias, --id or both');
  return reading('--id', () =>
    source.includes('#')
      ? model.deriveAssetDefinitionId(source)
      : model.parseAssetDefinitionId(source),
  );
}

export async function register(session: Session, flags: DefinitionFlags): Promise<void> {
  const aliasText = flags.alias ?? (flags.id?.includes('#') ? flags.id : undefined);
  const alias = await session.optional('--alias', model.AssetAlias, aliasText);
  const id = model.formatAssetDefinitionId(idOf(flags, alias));
  const name = flags.name ?? (alias === null ? undefined : model.assetAliasParts(alias).name);
  const mintable = flags.mintOnce ? 'Once' : (flags.mintable ?? 'Infinitely');
  const described = session.readFlags(model.NewAssetDefinition, {
    id,
    name: required(name, 'give --name, or --alias to take it from'),
    description: flags.description,
    logo: flags.logo,
  });
  const value: model.NewAssetDefinition = {
    ...described,
    alias,
    spec: await session.read('--scale', model.NumericSpec, { scale: flags.scale ?? null }),
    mintable: reading('--mintable', () => parseMintable(mintable)),
    metadata: await readMeta(session, flags),
    balance_scope_policy:
      flags.balanceScope === 'dataspace-restricted' ? 'DataspaceRestricted' : 'Global',
  };
  await write(session, model.registerAssetDefinition(value), { definition: id });
}

export async function unregister(session: Session, flags: ObjectFlags): Promise<void> {
  await write(session, model.unregister('AssetDefinition', await readDefinitionId(session, flags)));
}

export async function transfer(
  session: Session,
  flags: ObjectFlags & TransferFlags,
): Promise<void> {
  const { from, to } = await readParties(session, flags);
  const id = await readDefinitionId(session, flags);
  await write(session, model.transferAssetDefinition(from, id, to));
}
