import type { PortReservation } from '@iroha-ts/localnet';
import type { TestNetwork, TestNetworkOptions } from './test-network.js';

export type { TestClientOptions, TestNetwork, TestNetworkOptions } from './test-network.js';

/** Starts a local network on free ports. It needs the built workspace. */
export async function startNetwork(options: TestNetworkOptions = {}): Promise<TestNetwork> {
  // Most tests import this library for less, and should not load the model and the client for it.
  const { TestNetwork } = await import('./test-network.js');
  return TestNetwork.start(options);
}

/** Takes over a network's folder and its ports, and starts nothing. */
export async function adoptNetwork(dir: string, ports: PortReservation): Promise<TestNetwork> {
  const { TestNetwork } = await import('./test-network.js');
  return new TestNetwork(dir, ports);
}
