// An id as a link to its page.
import {
  type AccountId,
  type AssetDefinitionId,
  formatAssetDefinitionId,
  type Numeric,
} from '@iroha-ts/model';
import type { ReactNode } from 'react';
import { useAccountLabel, useAssetAlias } from '../chain/names.js';
import { useChain } from '../chain/peer.js';
import { hrefOf } from '../location.js';
import { abridged, ADDRESS_HEAD } from './format.js';
import { Quantity } from './scalars.js';

interface LinkProps {
  readonly to: string;
  readonly id: string | number;
}

/** For an id that people can read. */
export function NameLink({ to, id }: LinkProps): ReactNode {
  return (
    <a href={hrefOf(to, id)}>
      <bdi>{id}</bdi>
    </a>
  );
}

export function HashLink({ to, id }: LinkProps): ReactNode {
  return (
    <a className="mono nowrap" href={hrefOf(to, id)} title={`${id}`}>
      {abridged(`${id}`, to === 'accounts' ? ADDRESS_HEAD : undefined)}
    </a>
  );
}

function NamedLink({ to, id, name }: LinkProps & { readonly name?: string }): ReactNode {
  if (name === undefined) return <HashLink to={to} id={id} />;
  return (
    <a href={hrefOf(to, id)} title={`${id}`}>
      <bdi>{name}</bdi>
    </a>
  );
}

export function AccountLink({ id }: { readonly id: AccountId }): ReactNode {
  return <NamedLink to="accounts" id={useChain().client.address(id)} name={useAccountLabel(id)} />;
}

export function AssetLink({ id }: { readonly id: AssetDefinitionId }): ReactNode {
  return <NamedLink to="assets" id={formatAssetDefinitionId(id)} name={useAssetAlias(id)} />;
}

export function RwaLink({ id }: { readonly id: string }): ReactNode {
  const [hash = '', domain] = id.split('$');
  return <NamedLink to="rwas" id={id} name={`${abridged(hash)}$${domain ?? ''}`} />;
}

export function Amount(props: {
  readonly quantity: Numeric;
  readonly of: AssetDefinitionId;
}): ReactNode {
  return (
    <>
      <Quantity value={props.quantity} /> <AssetLink id={props.of} />
    </>
  );
}

export function PeerLink({ id }: { readonly id: string }): ReactNode {
  return <HashLink to="peers" id={id} />;
}
