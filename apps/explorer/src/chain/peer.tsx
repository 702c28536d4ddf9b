// Asks the peer for its status each second. Every other read follows the height that it gives.
// An event stream would hold one of the six connections that a browser allows a host, for each tab.
import { type PeerStatus, ToriiClient, type ToriiClientOptions } from '@iroha-ts/client';
import { type QueryClient, useQuery } from '@tanstack/react-query';
import { createContext, type ReactNode, use, useMemo, useState } from 'react';
import { toriiUrl } from '../location.js';

const POLL_MS = 1000;
const STATUS_TIMEOUT_MS = 5000;
const STATUS_KEY = ['status'];
/** The clocks of replicas differ by less. */
const CLOCK_SLACK_SECS = 30;

export interface Peer {
  /** The last one, which stays while the peer is away. */
  readonly status: PeerStatus | undefined;
  /** Why the last request for it failed. */
  readonly failure: Error | undefined;
  readonly isPaused: boolean;
  readonly setPaused: (isPaused: boolean) => void;
}

export interface Chain {
  readonly client: ToriiClient;
  readonly height: number;
  readonly isPaused: boolean;
}

const PeerContext = createContext<Peer | undefined>(undefined);
const ChainContext = createContext<Chain | undefined>(undefined);

export function PeerProvider({ children }: { readonly children: ReactNode }): ReactNode {
  const [isPaused, setPaused] = useState(false);
  const { data } = useQuery({
    queryKey: STATUS_KEY,
    queryFn: ({ client }) => poll(client),
    refetchInterval: POLL_MS,
    enabled: !isPaused,
  });
  const { status, failure } = data ?? {};
  const chainDiscriminant = status?.chain?.discriminant;
  const height = status?.blocks ?? 0;
  const client = useMemo(
    () =>
      chainDiscriminant === undefined
        ? undefined
        : new ToriiClient({ ...connection(), chainDiscriminant }),
    [chainDiscriminant],
  );
  const chain = useMemo(() => client && { client, height, isPaused }, [client, height, isPaused]);
  return (
    <PeerContext value={{ status, failure, isPaused, setPaused }}>
      <ChainContext value={chain}>{children}</ChainContext>
    </PeerContext>
  );
}

type Poll = Pick<Peer, 'status' | 'failure'>;

/** A failure is shown at once, and the page itself tries again. */
function connection(): ToriiClientOptions {
  return { toriiUrl: toriiUrl(), readRetries: 0 };
}

/** As when a local network is deleted and started anew. */
function hasLaterGenesis(status: PeerStatus, last: PeerStatus | undefined): boolean {
  return (status.uptime?.secs ?? 0) + CLOCK_SLACK_SECS < (last?.uptime?.secs ?? 0);
}

async function poll(cache: QueryClient): Promise<Poll> {
  const last = cache.getQueryData<Poll>(STATUS_KEY);
  const client = new ToriiClient({ ...connection(), requestTimeoutMs: STATUS_TIMEOUT_MS });
  try {
    const status = await client.status();
    if (hasLaterGenesis(status, last?.status)) location.reload();
    return { status, failure: undefined };
  } catch (error) {
    return { status: last?.status, failure: error as Error };
  }
}

/** It changes each second. */
export function usePeer(): Peer {
  return use(PeerContext) as Peer;
}

/** It changes with each block. Pages are shown only once there is one. */
export function useChain(): Chain {
  return use(ChainContext) as Chain;
}
