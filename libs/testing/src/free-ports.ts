import { reservePorts } from '@iroha-ts/localnet/backends';

/** The first of `count` consecutive free loopback ports, which no parallel test will be given. */
export async function freePortRange(count: number): Promise<number> {
  return (await reservePorts(count)).first;
}
