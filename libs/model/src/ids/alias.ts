import {
  boundedString,
  checked,
  type Infer,
  named,
  option,
  struct,
  withDefault,
  withText,
  wrapper,
} from '@iroha-ts/codec';
import { DataspaceId } from './dataspace.js';
import { checkLabel, type DomainId, Label, parseLabel } from './domain-id.js';
import { invalidText } from './invalid-text.js';
import { checkName, Name, parseName } from './name.js';

/** `name#domain.dataspace` or `name#dataspace`. The name keeps its case. */
export type AssetAlias = string & { readonly __brand: 'AssetAlias' };

export interface AliasParts {
  readonly name: Name;
  /** Null when the alias sits directly in a dataspace. */
  readonly domain: DomainId | null;
  readonly dataspace: string;
}

interface PartReaders {
  readonly name: (text: string) => Name;
  readonly label: (text: string) => string;
}

const AS_TYPED: PartReaders = { name: parseName, label: parseLabel };
const CANONICAL: PartReaders = { name: checkName, label: checkLabel };
const MAX_ALIAS_BYTES = 512;

function splitAlias(text: string, mark: '#' | '@', read: PartReaders): AliasParts {
  const [name = '', scope, extra] = text.split(mark, 3);
  const [first, second, third] = scope?.split('.', 3) ?? [];
  if (first === undefined || extra !== undefined || third !== undefined) {
    const noun = mark === '#' ? 'an asset alias' : 'an account alias';
    throw invalidText(text, noun, `expected name${mark}domain.dataspace or name${mark}dataspace`);
  }
  const dataspace = read.label(second ?? first);
  const domain = second === undefined ? null : (`${read.label(first)}.${dataspace}` as DomainId);
  return { name: read.name(name), domain, dataspace };
}

export function parseAssetAlias(text: string): AssetAlias {
  const { name, domain, dataspace } = splitAlias(text, '#', AS_TYPED);
  return `${name}#${domain ?? dataspace}` as AssetAlias;
}

export function assetAliasParts(alias: AssetAlias): AliasParts {
  return splitAlias(alias, '#', CANONICAL);
}

function checkAssetAlias(text: string): AssetAlias {
  splitAlias(text, '#', CANONICAL);
  return text as AssetAlias;
}

export const AssetAlias = named(
  'AssetAlias',
  withText(wrapper(checked(boundedString(MAX_ALIAS_BYTES), checkAssetAlias)), {
    parse: parseAssetAlias,
    format: (alias) => alias,
    schema: { examples: ['rose#wonderland.universal'] },
  }),
);

/** Reads `label@domain.dataspace` or `label@dataspace`. Only a chain knows the dataspace's id. */
export function parseAccountAlias(text: string): AliasParts {
  return splitAlias(text, '@', AS_TYPED);
}

export const AccountAlias = named(
  'AccountAlias',
  struct({ label: Name, domain: option(wrapper(Label)), dataspace: withDefault(DataspaceId, 0n) }),
);
export type AccountAlias = Infer<typeof AccountAlias>;
