import type { TestNetwork, TestNetworkOptions } from './test-network.js';

export type { TestClientOptions, TestNetwork, TestNetworkOptions } from './test-network.js';

/** Starts a local network on free ports. It needs the built workspace. */
export async function startNetwork(options: TestNetworkOptions = {}): Promise<TestNetwork> {
  // Most tests import this library for less, and should not load the model and the client for it.
  const { TestNetwork } = await import('./test-network.js');
  return TestNetwork.start(options);
}
