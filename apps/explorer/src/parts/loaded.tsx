// What is shown in place of a value that has not come.
import { isTransient, ToriiError } from '@iroha-ts/client';
import type { ReactNode } from 'react';
import { usePeer } from '../chain/peer.js';
import { isPrivateChain, type Reading } from '../chain/use-read.js';
import { Text } from '../values/scalars.js';
import { Notice } from './notice.js';

export function Loading({ what = 'Loading…' }: { readonly what?: string }): ReactNode {
  return (
    <p className="empty" role="status" aria-busy="true">
      {what}
    </p>
  );
}

export function isMissing(failure: Error | undefined): boolean {
  return failure instanceof ToriiError && failure.status === 404;
}

export function Failure({ failure }: { readonly failure: Error }): ReactNode {
  const message = <Text>{failure.message}</Text>;
  if (isPrivateChain(failure)) {
    return (
      <Notice title="This chain is private">
        Only signed requests can read it, and the explorer takes no key. Read it with the{' '}
        <code>iroha</code> command or the client library, which sign for your account.
      </Notice>
    );
  }
  if (isTransient(failure)) {
    return (
      <Notice title="The peer did not answer. Trying again…" tone="waiting">
        {message}
      </Notice>
    );
  }
  if (isMissing(failure)) return <Notice title="Not found">{message}</Notice>;
  return (
    <Notice title="This cannot be shown" tone="bad">
      {message}
    </Notice>
  );
}

/** While the whole peer is away, the banner says so for every part of the page. */
function Outdated({ failure }: { readonly failure: Error }): ReactNode {
  return usePeer().failure ? null : <Failure failure={failure} />;
}

interface LoadedProps<Value> {
  readonly reading: Reading<Value>;
  readonly children: (value: Value) => ReactNode;
}

export function Loaded<Value>({ reading, children }: LoadedProps<Value>): ReactNode {
  const { value, failure } = reading;
  if (value === undefined) return failure ? <Failure failure={failure} /> : <Loading />;
  return (
    <>
      {failure && <Outdated failure={failure} />}
      {children(value)}
    </>
  );
}
