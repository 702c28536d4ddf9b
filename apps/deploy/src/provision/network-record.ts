import { z } from '@iroha-ts/platform';

export const RECORD_FILE = 'network.json';

/** What provisioning found or made. Nothing in it is secret. */
export const NetworkRecord = z.object({
  version: z.literal(1),
  chain: z.string(),
  genesis_hash: z.string(),
  peers: z.array(
    z.object({
      name: z.string(),
      role: z.string(),
      address: z.string(),
      key_secret: z.string(),
      public_key: z.string(),
      pop: z.string(),
    }),
  ),
  /** The Secrets of keys that peers have had, and have no longer. */
  retired_key_secrets: z.array(z.string()).default([]),
  /** The Secrets that have held a DA governance key. */
  governance_secrets: z.array(z.string()).default([]),
});
export type NetworkRecord = z.output<typeof NetworkRecord>;

/** Every Secret that has held a peer's key. */
export function keySecretsOf(record: NetworkRecord | undefined): string[] {
  if (record === undefined) return [];
  return [...record.retired_key_secrets, ...record.peers.map(({ key_secret }) => key_secret)];
}
