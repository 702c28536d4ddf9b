// Shows any value of the model by walking its declaration, so a new instruction needs no code here.
import { type AnyType, type JsonContext, type Shape, toHex, toJson } from '@iroha-ts/codec';
import * as model from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { useChain } from '../chain/peer.js';
import { type Fact, Facts } from '../parts/facts.js';
import { Some } from '../parts/some.js';
import { counted, toWords } from './format.js';
import { AccountLink, AssetLink, HashLink, NameLink, RwaLink } from './links.js';
import { JsonText, None, Quantity, Text, Time } from './scalars.js';

type View = (value: never) => ReactNode;

const nameLink = (to: string) => (id: string) => <NameLink to={to} id={id} />;
const hashLink = (to: string) => (id: string) => <HashLink to={to} id={id} />;

const VIEWS = new Map<AnyType, View>([
  [model.AccountId, (id: model.AccountId) => <AccountLink id={id} />],
  [model.AssetDefinitionId, (id: model.AssetDefinitionId) => <AssetLink id={id} />],
  [model.AssetId, (id: model.AssetId) => <BalanceId id={id} />],
  [model.DomainId, nameLink('domains')],
  [model.NftId, nameLink('nfts')],
  [model.RwaId, (id: string) => <RwaLink id={id} />],
  [model.EscrowId, hashLink('escrows')],
  [model.TriggerId, nameLink('triggers')],
  [model.RoleId, nameLink('roles')],
  [model.SoradnsName, nameLink('sites')],
  [model.ConfidentialPolicy, ({ mode }: model.ConfidentialPolicy) => toWords(mode)],
  [model.Numeric, (value: model.Numeric) => <Quantity value={value} />],
  [model.Json, (json: model.Json) => <JsonText value={model.valueOfJson(json)} />],
  [model.Metadata, (metadata: model.Metadata) => <MetadataEntries metadata={metadata} />],
]);

/** Fields whose types do not tell what they are. */
function fieldOf(name: string, value: unknown): Fact | undefined {
  if (typeof value === 'string' && /^contract(_address)?$/.test(name)) {
    return ['Contract', <HashLink to="contracts" id={value} />];
  }
  if (typeof value === 'number' && /(_at|_by|^start|deadline|issued)_ms$/.test(name)) {
    return [toWords(name.replace(/_ms$/, '')), <Time ms={value} />];
  }
  return undefined;
}

function titleOf(name: string, type: AnyType): string {
  if (name === 'object' && type === model.Numeric) return 'Quantity';
  return name === 'msg' ? 'Message' : toWords(name);
}

function BalanceId({ id }: { readonly id: model.AssetId }): ReactNode {
  return (
    <>
      <AssetLink id={id.definition} /> of <AccountLink id={id.account} />
      {id.scope.kind === 'Dataspace' && ` in dataspace ${id.scope.value}`}
    </>
  );
}

export function MetadataEntries({ metadata }: { readonly metadata: model.Metadata }): ReactNode {
  if (metadata.size === 0) return <None />;
  return (
    <Some items={[...metadata]}>
      {(entries) => (
        <Facts
          rows={entries.map(([key, json]) => [key, <Value type={model.Json} value={json} />])}
        />
      )}
    </Some>
  );
}

interface ValueProps {
  readonly type: AnyType;
  readonly value: unknown;
}

export function Value({ type, value }: ValueProps): ReactNode {
  return show(type, value, useChain().client.context);
}

/** An enum's value without the names of its variants, for a place that has them as its heading. */
export function VariantBody({ type, value }: ValueProps): ReactNode {
  const { shape } = type;
  if (VIEWS.has(type)) return <Value type={type} value={value} />;
  if (shape.kind === 'enum' || shape.kind === 'boxed') {
    const [variant, body] = variantOf(shape, value);
    return variant && <VariantBody type={variant} value={body} />;
  }
  const isWrapped =
    shape.kind === 'named' || (shape.kind === 'json' && shape.inner.shape.kind === 'boxed');
  return isWrapped ? (
    <VariantBody type={shape.inner} value={value} />
  ) : (
    <Value type={type} value={value} />
  );
}

type ShapeOf<Kind extends Shape['kind']> = Extract<Shape, { kind: Kind }>;

function variantOf(shape: ShapeOf<'enum' | 'boxed'>, tagged: unknown): [AnyType | null, unknown] {
  const { kind, value } = tagged as { kind: string; value?: unknown };
  return [shape.variants.find(({ name }) => name === kind)?.type ?? null, value];
}

function show(type: AnyType, value: unknown, context: JsonContext): ReactNode {
  const view = VIEWS.get(type);
  if (view) return view(value as never);
  const { shape } = type;
  switch (shape.kind) {
    case 'option':
      return value === null ? <None /> : show(shape.inner, value, context);
    case 'wrapper':
    case 'compact':
    case 'named':
    case 'default':
      return show(shape.inner, value, context);
    case 'lazy':
      return show(shape.resolve(), value, context);
    case 'mapped':
      return show(shape.inner, shape.encode(value), context);
    case 'json': {
      const json = toJson(type, value, context);
      const isText = typeof json === 'string' && !(value instanceof Uint8Array);
      return isText ? <Text>{json}</Text> : show(shape.inner, value, context);
    }
    case 'struct':
      return showStruct(shape, value as Record<string, unknown>, context);
    case 'enum':
    case 'boxed':
      return showVariant(shape, value, context);
    case 'set':
      return show(shape.list, value, context);
    case 'vec':
      return showList(value as unknown[], (item) => show(shape.element, item, context));
    case 'map':
      return showList([...(value as Map<unknown, unknown>)], ([key, item]) => (
        <>
          {show(shape.key, key, context)}: {show(shape.value, item, context)}
        </>
      ));
    case 'bytes':
    case 'fixedBytes':
      return <Bytes bytes={value as Uint8Array} />;
    case 'bool':
      return value ? 'Yes' : 'No';
    default:
      return <Text>{String(value)}</Text>;
  }
}

function isEmpty(value: unknown): boolean {
  return value instanceof Map ? value.size === 0 : Array.isArray(value) && value.length === 0;
}

/** Fields with nothing in them are left out. */
function showStruct(
  { fields }: ShapeOf<'struct'>,
  record: Record<string, unknown>,
  context: JsonContext,
): ReactNode {
  const rows = fields.flatMap(({ name, type }) => {
    const value = record[name];
    if (value === null || isEmpty(value)) return [];
    return [fieldOf(name, value) ?? ([titleOf(name, type), show(type, value, context)] as const)];
  });
  return rows.length === 0 ? <span className="muted">not set</span> : <Facts rows={rows} />;
}

function showVariant(
  shape: ShapeOf<'enum' | 'boxed'>,
  tagged: unknown,
  context: JsonContext,
): ReactNode {
  const [type, body] = variantOf(shape, tagged);
  return (
    <>
      <span className="variant">{toWords((tagged as { kind: string }).kind)}</span>{' '}
      {type && show(type, body, context)}
    </>
  );
}

function showList<Item>(items: readonly Item[], showItem: (item: Item) => ReactNode): ReactNode {
  if (items.length === 0) return <None />;
  return (
    <Some items={items}>
      {(shown) => (
        <ul className="values">
          {shown.map((item, index) => (
            <li key={index}>{showItem(item)}</li>
          ))}
        </ul>
      )}
    </Some>
  );
}

function Bytes({ bytes }: { readonly bytes: Uint8Array }): ReactNode {
  return (
    <details>
      <summary>{counted(bytes.length, 'byte')}</summary>
      <span className="mono">
        <Text>{toHex(bytes)}</Text>
      </span>
    </details>
  );
}
