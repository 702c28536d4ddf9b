import { isTransient, type ReadOptions, type ToriiClient, ToriiError } from '@iroha-ts/client';
import { useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import { useChain } from './peer.js';

const RETRY_MS = 2000;

/** Neither while it loads. Both if the last value could not be renewed. */
export interface Reading<Value> {
  readonly value?: Value | undefined;
  readonly failure?: Error | undefined;
}

export type Read<Value> = (
  client: ToriiClient,
  options: ReadOptions,
  previous: Value | undefined,
) => Promise<Value>;

export interface Renewal<Value> {
  /** For a value that no later block changes. */
  readonly isFinal?: (value: Value) => boolean;
  /** For one that changes between blocks too. */
  readonly everyMs?: number;
}

interface Outcome<Value> extends Reading<Value> {
  readonly height: number;
}

export const FINAL = { isFinal: (): boolean => true };

export function isPrivateChain(failure: Error | undefined): boolean {
  return failure instanceof ToriiError && failure.code === 'signature_required';
}

/** Reads, reads again after each block, and keeps trying through an outage. */
export function useRead<Value>(
  key: readonly unknown[],
  read: Read<Value>,
  { isFinal, everyMs }: Renewal<Value> = {},
): Reading<Value> {
  const { client, height, isPaused } = useChain();
  const isSettled = ({ value, failure }: Reading<Value> = {}): boolean =>
    isPrivateChain(failure) || (value !== undefined && isFinal?.(value) === true);
  const { data, isFetching, refetch } = useQuery<Outcome<Value>>({
    queryKey: key,
    staleTime: Infinity,
    async queryFn({ client: cache }) {
      const previous = cache.getQueryData<Outcome<Value>>(key)?.value;
      try {
        // The client's own least height never falls, as that of a chain that was made anew does.
        return { height, value: await read(client, { minHeight: height }, previous) };
      } catch (error) {
        const value = isTransient(error) ? previous : undefined;
        return { height, value, failure: error as Error };
      }
    },
    refetchInterval({ state }) {
      if (isTransient(state.data?.failure)) return RETRY_MS;
      return isPaused || isSettled(state.data) ? false : (everyMs ?? false);
    },
  });
  const isBehind = data !== undefined && data.height !== height && !isSettled(data);
  useEffect(() => {
    if (isBehind && !isFetching) void refetch({ cancelRefetch: false });
  }, [isBehind, isFetching, refetch, data]);
  return data ?? {};
}
