// `/status` in JSON, and in the two SCALE layouts that Iroha 2's editions have.
import {
  compactU64,
  encodeScale,
  type Infer,
  named,
  option,
  safeU64,
  string,
  struct,
  u16,
  u32,
  vec,
} from '@iroha-ts/codec';
import { v2 } from '@iroha-ts/iroha2';

/** Which edition of Iroha 2 is followed where they cannot both be. */
export const COMPAT_EDITIONS = ['rc2', 'pre-rc'] as const;
export type CompatEdition = (typeof COMPAT_EDITIONS)[number];

export const PeerStatus = named(
  'PeerStatus',
  struct({
    peers: safeU64,
    blocks: safeU64,
    blocks_non_empty: safeU64,
    commit_time_ms: safeU64,
    txs_approved: safeU64,
    txs_accepted: safeU64,
    txs_rejected: safeU64,
    uptime: struct({ secs: safeU64, nanos: u32 }),
    view_changes: safeU64,
    queue_size: safeU64,
    build: struct({ version: string }),
    /** What a client needs to sign for this chain. Null until the peer has its genesis. */
    chain: option(struct({ id: string, discriminant: u16 })),
    planes: vec(string),
    sumeragi: struct({
      public_key: string,
      leader: string,
      height: safeU64,
      view: safeU64,
      view_change_install_total: safeU64,
    }),
  }),
);
export type PeerStatus = Infer<typeof PeerStatus>;

const PreRcStatus = struct({
  peers: compactU64,
  blocks: compactU64,
  txs_accepted: compactU64,
  txs_rejected: compactU64,
  uptime: struct({ secs: compactU64, nanos: u32 }),
  view_changes: compactU64,
  queue_size: compactU64,
});

export function statusAsScale(status: PeerStatus, edition: CompatEdition): Uint8Array {
  const shared = {
    peers: BigInt(status.peers),
    blocks: BigInt(status.blocks),
    txs_rejected: BigInt(status.txs_rejected),
    uptime: { secs: BigInt(status.uptime.secs), nanos: status.uptime.nanos },
    queue_size: BigInt(status.queue_size),
  };
  return edition === 'pre-rc'
    ? encodeScale(PreRcStatus, {
        ...shared,
        txs_accepted: BigInt(status.txs_accepted),
        view_changes: BigInt(status.view_changes),
      })
    : encodeScale(v2.Status, {
        ...shared,
        blocks_non_empty: BigInt(status.blocks_non_empty),
        commit_time_ms: BigInt(status.commit_time_ms),
        txs_approved: BigInt(status.txs_approved),
        view_changes: status.view_changes,
      });
}

/** The value at a path such as `uptime/secs`, if there is one. */
export function partOfStatus(status: PeerStatus, path: readonly string[]): unknown {
  let part: unknown = status;
  for (const name of path) {
    if (typeof part !== 'object' || part === null || !Object.hasOwn(part, name)) return undefined;
    part = (part as Record<string, unknown>)[name];
  }
  return part;
}
