import type { ReactNode } from 'react';
import { type Peer, usePeer } from '../chain/peer.js';
import type { Tone } from '../parts/badge.js';
import { Notice } from '../parts/notice.js';

function stateOf({ status, failure, isPaused }: Peer): [text: string, tone: Tone] {
  if (isPaused) return ['Paused', 'plain'];
  if (failure) return ['Reconnecting', 'waiting'];
  return status ? ['Live', 'good'] : ['Connecting', 'plain'];
}

/** Pressing it holds the lists still, for those who read or move through them slowly. */
export function Connection(): ReactNode {
  const peer = usePeer();
  const [text, tone] = stateOf(peer);
  const action = peer.isPaused ? 'Resume updates' : 'Pause updates';
  return (
    <button
      className={`connection ${tone}`}
      title={action}
      aria-label={`${text}. ${action}`}
      onClick={() => peer.setPaused(!peer.isPaused)}
    >
      {text}
    </button>
  );
}

export function ConnectionBanner(): ReactNode {
  const { status, failure } = usePeer();
  return (
    failure && (
      <Notice title="The peer is not answering. Reconnecting…" tone="waiting">
        {status && 'What is shown may be out of date. '}
        The cause: {failure.message}
      </Notice>
    )
  );
}
