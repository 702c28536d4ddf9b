import type { JsonContext, JsonValue } from '@iroha-ts/codec';
import type { CryptoSuite } from '@iroha-ts/crypto';
import type {
  AccountId,
  AssetDefinitionId,
  Instruction,
  Json,
  Name,
  Numeric,
} from '@iroha-ts/model';

export interface ProgramState {
  get(key: string): Uint8Array | undefined;
  set(key: string, value: Uint8Array): void;
  delete(key: string): void;
}

/**
 * What a program can reach. The machine charges for decoding and copying; the host charges its own
 * work to the same meter. What a method throws passes through `run` unchanged, and a syscall whose
 * member is absent fails with `unavailable`.
 */
export interface Host {
  readonly crypto: CryptoSuite;
  readonly context: JsonContext;
  /** The caller. */
  readonly authority: AccountId;
  readonly timeMs: number;
  readonly height: number;
  readonly contractAccount?: AccountId | undefined;
  /** What an executor is asked to validate. */
  readonly instruction?: Instruction | undefined;
  readonly state?: ProgramState | undefined;
  execute?(instruction: Instruction): void;
  balance?(account: AccountId, definition: AssetDefinitionId): Numeric;
  /** With no payload, any token of that name counts. */
  hasPermission?(account: AccountId, name: string, payload: Json | undefined): boolean;
  query?(request: JsonValue): JsonValue;
  call?(address: string, entry: string, payload: JsonValue, readOnly: boolean): JsonValue;
  event?(): JsonValue;
  definePermission?(name: Name): void;
  /** Without it, messages are dropped. */
  log?(message: string): void;
}

export type Verdict =
  | { readonly kind: 'skip' }
  | { readonly kind: 'allow' }
  | { readonly kind: 'deny'; readonly reason: string };
