import {
  type AssetAlias,
  assetAliasParts,
  type AssetDefinitionId,
  EMPTY_METADATA,
  type NewAssetDefinition,
  type TransferBox,
  ZERO,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import {
  outsideDomains,
  ownerOfDefinition,
  ownerOfDomain,
  registrarInDataspace,
  token,
} from '../permissions/rights.js';
import { anyOf, on, type Rule } from '../permissions/rule.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { checkSource } from './checks.js';
import { instruction, type Variant } from './instruction.js';

const inDomain = anyOf(ownerOfDomain, token('CanRegisterAssetDefinition'));

/** People trust an alias, so taking one needs a right where it lies, on a public chain too. */
const entitledToAlias: Rule<NewAssetDefinition> = (world, { alias }, authority) => {
  if (alias === null) return outsideDomains(world, alias, authority);
  const { domain } = assetAliasParts(alias);
  return domain === null
    ? registrarInDataspace(world, alias, authority)
    : inDomain(world, domain, authority);
};

export const registerAssetDefinition = instruction('register this asset definition', {
  allowed: entitledToAlias,
  apply(world, fields, authority) {
    const { id, alias, metadata } = fields;
    if (world.definitions.has(id)) {
      const message = `asset definition ${world.definitions.describe(id)} already exists; any other address will do`;
      throw new RejectionError('already_exists', message);
    }
    if (alias !== null) bindAlias(world, alias, id);
    const definition = { ...fields, owned_by: authority, total_quantity: ZERO };
    world.definitions.put({ ...definition, metadata: EMPTY_METADATA });
    world.metadata.attach({ kind: 'AssetDefinition', value: id }, metadata);
    world.emit({ kind: 'AssetDefinition', value: { kind: 'Created', value: definition } });
  },
});

function bindAlias(world: World, alias: AssetAlias, id: AssetDefinitionId): void {
  const { domain } = assetAliasParts(alias);
  if (domain !== null) world.requireDomain(domain);
  const bound = world.rows(tables.assetAliases).get(alias);
  if (bound !== undefined) {
    const message = `the alias is taken by asset definition ${world.definitions.describe(bound)}`;
    throw new RejectionError('already_exists', message);
  }
  world.rows(tables.assetAliases).set(alias, id);
}

export const transferAssetDefinition = instruction<Variant<TransferBox, 'AssetDefinition'>>(
  'transfer this asset definition',
  {
    allowed: on(({ object }) => object, ownerOfDefinition),
    apply(world, { source, object: id, destination }) {
      const definition = world.definitions.require(id);
      const what = `asset definition ${world.definitions.describe(id)}`;
      checkSource(world, what, definition.owned_by, source);
      world.requireAccount(destination);
      world.definitions.put({ ...definition, owned_by: destination });
      world.emit({
        kind: 'AssetDefinition',
        value: { kind: 'OwnerChanged', value: { definition: id, new_owner: destination } },
      });
    },
  },
);
