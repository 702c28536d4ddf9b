import { z } from '@iroha-ts/platform';

export interface PodState {
  readonly name: string;
  readonly uid: string;
  readonly isOutdated: boolean;
}

export interface PeerState {
  readonly name: string;
  readonly publicKey: string;
  /** The pods that exist and are not being deleted. */
  readonly pods: readonly PodState[];
  /** Each of its core components has a pod that is ready. */
  readonly isUp: boolean;
  /** The names of its planes' pods that are ready. It votes without them. */
  readonly readyPlanes: readonly string[];
}

/** The part of Sumeragi's `/standing` that an upgrade reads. */
export const Standing = z.object({
  public_key: z.string(),
  validators: z.array(
    z.object({ public_key: z.string(), weight: z.coerce.bigint(), in_step: z.boolean() }),
  ),
});
export type Standing = z.output<typeof Standing>;

/** A release's peers. */
export interface Fleet {
  /** Rejects while the cluster has not taken in the new revision. */
  peers(): Promise<PeerState[]>;
  standing(peer: string): Promise<Standing>;
  /** Deletes that very pod. Its controller makes an up-to-date one. */
  replace(pod: PodState): Promise<void>;
}
