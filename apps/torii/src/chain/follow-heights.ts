import { Subjects } from '@iroha-ts/contracts';
import {
  connectNats,
  FatalError,
  type NatsConfig,
  OutageLog,
  runTogether,
  type ServiceContext,
  sleep,
} from '@iroha-ts/platform';
import type { ChainFollower } from './chain-follower.js';

const POLL_INTERVAL_MS = 1000;

/** Refreshes the follower at each HeightApplied, and on a slow timer in case one is lost. */
export async function followHeights(
  context: ServiceContext,
  nats: NatsConfig,
  chain: ChainFollower,
): Promise<void> {
  const { signal } = context;
  const outage = new OutageLog(context.log, 'executor');
  const refresh = async (): Promise<void> => {
    try {
      await chain.refresh();
      outage.succeeded();
    } catch (error) {
      if (signal.aborted) return;
      if (error instanceof FatalError) context.fatal(error.code, error.message, error.exitCode);
      else outage.failed(error);
    }
  };
  const listen = async (): Promise<void> => {
    const callback = (): void => void refresh();
    const connection = await connectNats(context, nats, { required: false, onReconnect: callback });
    connection.subscribe(Subjects.heightApplied, { callback });
  };
  const poll = async (): Promise<void> => {
    while (!signal.aborted) {
      await refresh();
      await sleep(POLL_INTERVAL_MS, signal);
    }
  };
  signal.addEventListener('abort', () => chain.wakeAll());
  await runTogether(signal, [listen(), poll()]);
}
