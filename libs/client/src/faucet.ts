import { stringifyJson } from '@iroha-ts/codec';
import type { Hash } from '@iroha-ts/crypto';
import {
  type AccountId,
  FAUCET_WORK_BYTES,
  faucetChallengeInput,
  FaucetClaim,
  FaucetPuzzle,
  leadingZeroBits,
} from '@iroha-ts/model';
import { scrypt } from '@noble/hashes/scrypt.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { readPlain } from './plain-read.js';
import type { ReadOptions, Transport } from './transport.js';

export interface FaucetReply {
  readonly account_id: string;
  readonly asset_definition_id: string;
  readonly asset_id: string;
  /** An exact decimal. */
  readonly amount: string;
  /** The payment is queued: wait for this transaction's final status. */
  readonly tx_hash_hex: Hash;
  readonly status: 'Queued';
}

const NONCE_BYTES = 8;
/** The most that a peer's puzzle may make a client allocate. */
const MAX_MEMORY_BYTES = 256 * 1024 * 1024;
const STRETCH_MS = 20;

export class Faucet {
  constructor(private readonly transport: Transport) {}

  puzzle(options: ReadOptions = {}): Promise<FaucetPuzzle> {
    return this.transport.read('v1/accounts/faucet/puzzle', FaucetPuzzle, options);
  }

  /** Takes about 2^`difficulty_bits` runs of scrypt. Nothing is sent. */
  async solve(
    puzzle: FaucetPuzzle,
    account: AccountId,
    { signal }: ReadOptions = {},
  ): Promise<FaucetClaim> {
    const { chainDiscriminant } = this.transport.context;
    const challenge = sha256(faucetChallengeInput(puzzle, account, chainDiscriminant));
    const { scrypt_log_n: logN, scrypt_r: r, scrypt_p: p } = puzzle;
    const cost = { N: 2 ** logN, r, p, dkLen: FAUCET_WORK_BYTES, maxmem: MAX_MEMORY_BYTES };
    const nonce = new Uint8Array(NONCE_BYTES);
    for (let count = 0n, pauseAtMs = 0; ; count++) {
      if (performance.now() >= pauseAtMs) {
        await new Promise((resolve) => setTimeout(resolve, 0));
        signal?.throwIfAborted();
        pauseAtMs = performance.now() + STRETCH_MS;
      }
      new DataView(nonce.buffer).setBigUint64(0, count);
      if (leadingZeroBits(scrypt(nonce, challenge, cost)) >= puzzle.difficulty_bits) break;
    }
    return { account_id: account, pow_anchor_height: puzzle.anchor_height, pow_nonce_hex: nonce };
  }

  submit(claim: FaucetClaim, options: ReadOptions = {}): Promise<FaucetReply> {
    const content = stringifyJson(FaucetClaim, claim, this.transport.context);
    const body = { type: 'application/json', content };
    const minHeight = Math.max(options.minHeight ?? 0, claim.pow_anchor_height);
    const request = { ...options, minHeight, body, once: true };
    return readPlain(this.transport, 'v1/accounts/faucet', request);
  }

  /** Gets a puzzle, solves it and claims with it. An account that is new is registered. */
  async claim(account: AccountId, options: ReadOptions = {}): Promise<FaucetReply> {
    return this.submit(await this.solve(await this.puzzle(options), account, options), options);
  }
}
