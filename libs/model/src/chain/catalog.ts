// The dataspaces and lanes of a chain: a custom parameter, since validity depends on it.
import {
  checked,
  CodecError,
  fromJson,
  type Infer,
  named,
  option,
  struct,
  toJson,
  vec,
  withDefault,
} from '@iroha-ts/codec';
import { DaProofScheme } from '../da/profile.js';
import type { AccountAlias } from '../ids/alias.js';
import type { AssetId } from '../ids/asset-id.js';
import { DataspaceId, LaneId } from '../ids/dataspace.js';
import { Label, UNIVERSAL_DATASPACE } from '../ids/domain-id.js';
import { ANY_NETWORK } from '../ids/i105.js';
import type { Name } from '../ids/name.js';
import type { Executable, Instruction } from '../instructions/instruction.js';
import { type Json, jsonOf, valueOfJson } from '../values/json.js';
import { plainText } from '../values/plain-text.js';
import type { Parameter } from './parameter.js';

export const CATALOG_PARAMETER_ID = 'nexus_catalog' as Name;
export const UNIVERSAL_DATASPACE_ID: DataspaceId = 0n;
const MAX_CATALOG_ENTRIES = 256;

const description = option(plainText('a description', 1024));

export const Dataspace = named('Dataspace', struct({ id: DataspaceId, alias: Label, description }));
export type Dataspace = Infer<typeof Dataspace>;

export const Lane = named(
  'Lane',
  struct({
    id: LaneId,
    alias: Label,
    dataspace: DataspaceId,
    description,
    /** How the blobs of this lane are committed to. */
    proof_scheme: withDefault(DaProofScheme, 'merkle_sha256'),
  }),
);
export type Lane = Infer<typeof Lane>;

const Fields = struct({
  dataspaces: withDefault(vec(Dataspace, { max: MAX_CATALOG_ENTRIES + 1 }), []),
  lanes: withDefault(vec(Lane, { max: MAX_CATALOG_ENTRIES + 1 }), []),
});
export type Catalog = Infer<typeof Fields>;

/** What every chain has. */
export const DEFAULT_CATALOG: Catalog = {
  dataspaces: [{ id: UNIVERSAL_DATASPACE_ID, alias: UNIVERSAL_DATASPACE, description: null }],
  lanes: [
    {
      id: 0,
      alias: 'default',
      dataspace: UNIVERSAL_DATASPACE_ID,
      description: null,
      proof_scheme: 'merkle_sha256',
    },
  ],
};

function checkCatalog(catalog: Catalog): Catalog {
  for (const group of ['dataspaces', 'lanes'] as const) {
    for (const field of ['id', 'alias'] as const) {
      const values = catalog[group].map((entry) => entry[field]);
      const twice = values.find((value, index) => values.indexOf(value) !== index);
      if (twice === undefined) continue;
      throw new CodecError('invalid_value', `two ${group} have the ${field} ${twice}`);
    }
  }
  const stray = catalog.lanes.find(({ dataspace }) => !findDataspace(catalog, dataspace));
  if (!stray) return catalog;
  const reason = `lane ${stray.alias} is in dataspace ${stray.dataspace}, which is not listed`;
  throw new CodecError('invalid_value', reason);
}

export const Catalog = named('Catalog', checked(Fields, checkCatalog));

/** The payload may leave out dataspace 0 and lane 0. Throws a CodecError. */
export function parseCatalog(payload: Json): Catalog {
  const given = fromJson(Fields, valueOfJson(payload), ANY_NETWORK);
  const dataspaces = withBuiltIn(given.dataspaces, DEFAULT_CATALOG.dataspaces);
  const lanes = withBuiltIn(given.lanes, DEFAULT_CATALOG.lanes);
  if (Math.max(dataspaces.length, lanes.length) > MAX_CATALOG_ENTRIES + 1) {
    const reason = `a catalog adds at most ${MAX_CATALOG_ENTRIES} dataspaces and as many lanes`;
    throw new CodecError('invalid_value', reason);
  }
  return checkCatalog({ dataspaces, lanes });
}

function withBuiltIn<Entry extends Dataspace | Lane>(
  given: readonly Entry[],
  builtIn: readonly Entry[],
): Entry[] {
  const missing = builtIn.filter(({ id }) => !given.some((entry) => entry.id === id));
  return [...missing, ...given].sort((a, b) => (a.id < b.id ? -1 : Number(a.id > b.id)));
}

export function catalogParameter(catalog: Catalog): Parameter {
  const payload = jsonOf(toJson(Fields, catalog, ANY_NETWORK));
  return { kind: 'Custom', value: { id: CATALOG_PARAMETER_ID, payload } };
}

/** By id, or by alias. */
export function findDataspace(catalog: Catalog, key: DataspaceId | string): Dataspace | undefined {
  return catalog.dataspaces.find(({ id, alias }) => id === key || alias === key);
}

/** `label@domain.dataspace` or `label@dataspace`. Undefined if the catalog lacks the dataspace. */
export function formatAccountAlias(catalog: Catalog, alias: AccountAlias): string | undefined {
  const dataspace = findDataspace(catalog, alias.dataspace)?.alias;
  return (
    dataspace && `${alias.label}@${alias.domain === null ? '' : `${alias.domain}.`}${dataspace}`
  );
}

/**
 * A transaction is in the first lane of the dataspace of the first scoped balance that it moves,
 * and otherwise in lane 0. Lanes label transactions for filters; all are ordered in one chain.
 */
export function laneOf(catalog: Catalog, executable: Executable): Pick<Lane, 'id' | 'dataspace'> {
  for (const instruction of executable.kind === 'Instructions' ? executable.value : []) {
    const scope = movedAsset(instruction)?.scope;
    const lane =
      scope?.kind === 'Dataspace' &&
      catalog.lanes.find(({ dataspace }) => dataspace === scope.value);
    if (lane) return lane;
  }
  return { id: 0, dataspace: UNIVERSAL_DATASPACE_ID };
}

function movedAsset({ kind, value }: Instruction): AssetId | undefined {
  if (kind === 'Transfer') return value.kind === 'Asset' ? value.value.source : undefined;
  if (kind !== 'Mint' && kind !== 'Burn') return undefined;
  return value.kind === 'Asset' ? value.value.destination : undefined;
}
