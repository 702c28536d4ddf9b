import { type CryptoSuite, portableCrypto, type PrivateKey, type Signer } from '@iroha-ts/crypto';
import {
  type AccountId,
  accountIdOf,
  buildPayload,
  type Executable,
  type DaIngestReply,
  type Instruction,
  type Metadata,
  signTransaction,
  type Transaction,
  type TransactionPayload,
  type UpdateReceipt,
  withGasLimit,
} from '@iroha-ts/model';
import type { WaitOptions } from './delivery.js';
import { ClientError } from './errors.js';
import { readSigner } from './read-signer.js';
import type { TransactionStatus } from './replies.js';
import type { SubmitOptions } from './submission.js';
import { type BlobOptions, submitBlob } from './submit-blob.js';
import { ToriiClient, type ToriiClientOptions } from './torii-client.js';
import { updateApp, type UpdateOptions } from './update-app.js';

export interface ClientOptions extends ToriiClientOptions {
  readonly chain: string;
  readonly privateKey: PrivateKey;
  /** Default: the portable suite, which also runs in a browser. */
  readonly crypto?: CryptoSuite;
  /** Default: 100 seconds. */
  readonly timeToLiveMs?: number;
  /**
   * Whether each transaction gets a random nonce. Without one, equal instructions signed in the
   * same millisecond are one transaction. Default: true.
   */
  readonly nonce?: boolean;
}

export interface BuildOptions {
  readonly metadata?: Metadata;
  /** The most gas that it may use. Programs and contract calls need one. */
  readonly gasLimit?: number;
  readonly creationTimeMs?: number;
  readonly timeToLiveMs?: number;
  readonly nonce?: number | null;
}

const DEFAULT_TIME_TO_LIVE_MS = 100_000;

/** The wire has no nonce of zero. */
function randomNonce(): number {
  const [random = 0] = crypto.getRandomValues(new Uint32Array(1));
  return Math.max(random, 1);
}

/** Throws `rejected` or `expired`, with the reason, unless a final status is Applied. */
export function requireApplied(status: TransactionStatus): TransactionStatus {
  const { hash, kind, rejection } = status;
  if (kind === 'Applied') return status;
  const details = { hash, status };
  if (kind === 'Expired') {
    throw new ClientError(
      'expired',
      `transaction ${hash} expired before it was committed`,
      details,
    );
  }
  if (kind !== 'Rejected') {
    throw new ClientError('outcome_unknown', `transaction ${hash} is still ${kind}`, details);
  }
  const reason = rejection ? `: ${rejection.message} (${rejection.code})` : '';
  throw new ClientError('rejected', `transaction ${hash} was rejected${reason}`, details);
}

/** One account's client: it builds, signs and submits that account's transactions. */
export class Client extends ToriiClient {
  readonly account: AccountId;
  private readonly crypto: CryptoSuite;
  private readonly signer: Signer;

  constructor(private readonly options: ClientOptions) {
    const { chain, privateKey, crypto } = options;
    super({ signRead: readSigner({ chain, privateKeys: [privateKey], crypto }), ...options });
    this.crypto = options.crypto ?? portableCrypto;
    this.signer = this.crypto.signer(options.privateKey);
    this.account = accountIdOf(this.signer.publicKey);
  }

  build(
    instructions: readonly Instruction[] | Executable,
    options: BuildOptions = {},
  ): TransactionPayload {
    const { nonce = this.options.nonce === false ? null : randomNonce() } = options;
    const { gasLimit, metadata } = options;
    return buildPayload({
      chain: this.options.chain,
      authority: this.account,
      instructions,
      creationTimeMs: options.creationTimeMs ?? Date.now(),
      timeToLiveMs: options.timeToLiveMs ?? this.options.timeToLiveMs ?? DEFAULT_TIME_TO_LIVE_MS,
      nonce,
      metadata: gasLimit === undefined ? metadata : withGasLimit(gasLimit, metadata),
    });
  }

  /** Builds and signs. Nothing is sent. */
  sign(instructions: readonly Instruction[] | Executable, options: BuildOptions = {}): Transaction {
    return signTransaction(this.build(instructions, options), this.signer, this.crypto);
  }

  /** Has the network keep these bytes available. Resolves once the ledger has recorded them. */
  submitBlob(payload: Uint8Array, options: BlobOptions = {}): Promise<DaIngestReply> {
    const submitter = { chain: this.options.chain, signer: this.signer };
    return submitBlob(this.da, submitter, payload, options);
  }

  /** Signs a call of the update handler at an app's path. Resolves only if it was applied. */
  updateApp(
    name: string,
    path: string,
    payload: unknown,
    options: UpdateOptions & BuildOptions = {},
  ): Promise<UpdateReceipt> {
    return updateApp(this, { name, path, payload }, options);
  }

  /** Signs, submits and waits. Resolves only if the transaction was applied. */
  async execute(
    instructions: readonly Instruction[] | Executable,
    options: BuildOptions & SubmitOptions & WaitOptions = {},
  ): Promise<TransactionStatus> {
    return requireApplied(await this.submitAndWait(this.sign(instructions, options), options));
  }
}
