import { type JsonValue, printJson } from '@iroha-ts/codec';
import { formatNumeric, type Numeric } from '@iroha-ts/model';
import { type ReactNode, useState } from 'react';
import { usePeer } from '../chain/peer.js';
import { counted, formatAge, formatTime } from './format.js';

const SHOWN_CHARACTERS = 600;

export function None(): ReactNode {
  return <span className="muted">none</span>;
}

/** Every digit. The gaps between thousands are only drawn, so a copy is still a valid quantity. */
export function Quantity({ value }: { readonly value: Numeric }): ReactNode {
  const [whole = '', fraction] = formatNumeric(value).split('.');
  const groups = whole.length > 4 ? whole.split(/(?=(?:\d{3})+$)/) : [whole];
  return (
    <span className="quantity">
      {groups.map((group, index) => (
        <span key={index}>{group}</span>
      ))}
      {fraction !== undefined && `.${fraction}`}
    </span>
  );
}

export function Time({ ms }: { readonly ms: number }): ReactNode {
  return <span className="figures">{formatTime(ms)}</span>;
}

export function Age({ ms }: { readonly ms: number }): ReactNode {
  // Renders again with each status.
  usePeer();
  return (
    <span className="muted figures nowrap" title={formatTime(ms)}>
      {formatAge(Date.now() - ms)}
    </span>
  );
}

/** What a user wrote. Its direction cannot reorder the text around it, nor its length bury it. */
export function Text({ children }: { readonly children: string }): ReactNode {
  const [isWhole, setWhole] = useState(false);
  if (children.length <= SHOWN_CHARACTERS) return <bdi className="text">{children}</bdi>;
  return (
    <>
      <bdi className="text">{isWhole ? children : `${children.slice(0, SHOWN_CHARACTERS)}…`}</bdi>{' '}
      <button className="small" onClick={() => setWhole(!isWhole)}>
        {isWhole ? 'Show less' : `Show all ${counted(children.length, 'character')}`}
      </button>
    </>
  );
}

export function JsonText({ value }: { readonly value: JsonValue }): ReactNode {
  return (
    <span className="json">
      <Text>{printJson(value, { indent: 2 })}</Text>
    </span>
  );
}

/** A whole id, with a button that copies it where the browser allows that. */
export function FullId({ children }: { readonly children: string }): ReactNode {
  const [isCopied, setCopied] = useState(false);
  const copy = (): void => {
    navigator.clipboard.writeText(children).then(
      () => setCopied(true),
      () => setCopied(false),
    );
  };
  return (
    <span className="full-id">
      <span className="mono">{children}</span>
      {isSecureContext && (
        <button className="small" onClick={copy} onBlur={() => setCopied(false)} aria-live="polite">
          {isCopied ? 'Copied' : 'Copy'}
        </button>
      )}
    </span>
  );
}
