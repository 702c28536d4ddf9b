import type { ReactNode } from 'react';
import { usePeer } from '../chain/peer.js';
import { Notice } from './notice.js';

export function useRunsPlane(plane: string): boolean {
  return usePeer().status?.planes?.includes(plane) === true;
}

/** Nothing while this peer runs the plane. `children` says what that costs the visitor. */
export function PlaneNotice(props: {
  readonly plane: string;
  readonly children: string;
}): ReactNode {
  if (useRunsPlane(props.plane)) return null;
  return (
    <Notice title={`This peer does not run the ${props.plane} plane`}>{props.children}</Notice>
  );
}
