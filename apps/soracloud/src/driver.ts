// What the host asks of an isolation engine. The host decides what runs, checks its health and
// restarts it; a driver only starts, reaches and ends one process at a time.
import type { Duplex } from 'node:stream';
import type { Logger } from '@iroha-ts/platform';

/** Where a replica finds its bundle, read-only. It is also the working directory. */
export const BUNDLE_DIR = '/app';
/** Holds `ReplicaSpec.files`, read-only and in memory. */
export const FILES_DIR = '/run/soracloud';
/** Those in `FILES_DIR`. */
export const FILE_FOLDERS = ['config', 'secrets', 'exports'] as const;
/** Holds each lease volume under its name. */
export const LEASE_DIR = '/lease';

export interface VolumeSpec {
  readonly name: string;
  readonly isRoot: boolean;
  readonly mountPath: string;
  readonly storageClass: string;
  readonly maxBytes: number;
}

export interface ReplicaLimits {
  readonly cpuMillis: number;
  readonly memoryBytes: number;
  /** For `/tmp`. */
  readonly scratchBytes: number;
  readonly openFiles: number;
  readonly tasks: number;
}

export interface ReplicaFile {
  /** Relative to `FILES_DIR`, such as `secrets/indexer/api_key`. */
  readonly path: string;
  readonly content: Uint8Array;
}

export interface ReplicaSpec {
  /** 16 hex digits, new at every start. */
  readonly id: string;
  readonly service: string;
  /**
   * Names the service's volumes: at most 48 of `a-z`, `0-9` and `-`. A service that is deleted and
   * made again has another, so that it never inherits data.
   */
  readonly lease: string;
  readonly version: string;
  /** `dir` is on the host, and its files have been checked against `digest`. */
  readonly bundle: { readonly digest: string; readonly dir: string };
  /** The program and its arguments. A program without a slash is found on the driver's `PATH`. */
  readonly command: readonly string[];
  /** All but `PATH`, which the driver adds unless it is here. */
  readonly env: Readonly<Record<string, string>>;
  /** Config entries and secrets. They must reach no command line and no log. */
  readonly files: readonly ReplicaFile[];
  readonly port: number;
  readonly volumes: readonly VolumeSpec[];
  readonly limits: ReplicaLimits;
  readonly stopGraceMs: number;
  /** Takes what the replica prints. */
  readonly output: (bytes: Uint8Array) => void;
}

export interface ReplicaExit {
  /** `limit` if it was ended for passing one. */
  readonly reason: 'exited' | 'limit';
  /** It is published in the ledger, so it never quotes the replica's output. */
  readonly message: string;
}

export interface Replica {
  /** Resolves once nothing of it runs any more, whatever the cause. It never rejects. */
  readonly exited: Promise<ReplicaExit>;
  /** Whether the driver wants a new one started in its place. */
  readonly isOutdated?: boolean;
  /** A new connection to its port. If this rejects, the replica has received nothing. */
  connect(signal: AbortSignal): Promise<Duplex>;
  /** SIGTERM, then SIGKILL after `graceMs`. A later call may shorten that. It never rejects. */
  stop(graceMs: number): Promise<void>;
}

export interface Driver {
  /**
   * Proves that the engine isolates, and ends whatever an earlier run of this host left. If it
   * rejects, the host runs nothing, says why, and calls it again later.
   */
  open(): Promise<void>;
  /**
   * Resolves once the process has been started, which may be before it listens. It makes the volumes
   * that are missing. If it rejects, or `signal` aborts first, nothing is left running.
   */
  start(spec: ReplicaSpec, signal: AbortSignal): Promise<Replica>;
  /** Those that have volumes here. */
  leases(): Promise<string[]>;
  /** Deletes a lease's volumes. None of its replicas runs. */
  release(lease: string): Promise<void>;
}

export interface DriverContext {
  /** A folder of the driver's own, which lasts across restarts. It may not exist yet. */
  readonly dir: string;
  /** The peer's settings, keys and data, which no replica may see. */
  readonly privatePaths: readonly string[];
  readonly log: Logger;
  /** Aborts when the service drains. The host then stops each replica itself. */
  readonly signal: AbortSignal;
  readonly onClose: (close: () => void | Promise<void>) => void;
}
