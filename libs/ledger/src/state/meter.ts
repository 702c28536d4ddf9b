import { utf8Length } from '@iroha-ts/codec';
import { RejectionError } from '../errors.js';

/** What a block's transactions may use, between them, beyond their own allowances. */
const SHARED_WEIGHT = 8 * 1024 * 1024;
/** As much again is divided evenly among the transactions that a block may have, up to this each. */
const MAX_EVEN_SHARE = 16 * 1024;
/** A usual record weighs less, so writing it again costs nothing. */
const FREE_RECORD_WEIGHT = 1024;
/** Of visiting one stored entry. */
export const ENTRY_WEIGHT = 64;
/** Of checking that a key is on its curve, and of checking a proof of possession. */
export const KEY_CHECK_WEIGHT = 2048;
export const PROOF_CHECK_WEIGHT = 32 * 1024;
const NODE_WEIGHT = 4;
/** The most that a quantity's mantissa takes. */
const LONG_INTEGER_WEIGHT = 72;
const MAX_SHORT_INTEGER = 2n ** 64n;

/**
 * Bounds what a small transaction can make of large state: its events, and the entries that it
 * visits. Weight is about bytes. Without this a block could commit that no peer can store. Nothing
 * is refunded, since a rejected transaction took the time all the same.
 */
export class Meter {
  /** Since the last `allow`. */
  spent = 0;
  private allowance = Infinity;
  private shared = SHARED_WEIGHT;
  private mayShare = false;

  /** An ordinary transaction stays within its own allowance, so no other can starve it. */
  allowTransaction(bytes: number, maxTransactions: number, paidWeight = 0): void {
    const share = Math.min(MAX_EVEN_SHARE, Math.floor(SHARED_WEIGHT / maxTransactions));
    this.allow(2 * bytes + 256 + share + paidWeight);
    this.mayShare = true;
  }

  allow(weight: number): void {
    this.spent = 0;
    this.allowance = weight;
    this.mayShare = false;
  }

  spend(weight: number): void {
    const excess = this.spent + weight - this.allowance;
    if (excess > 0) {
      if (!this.mayShare || excess > this.shared) throw this.exhausted();
      this.shared -= excess;
      this.allowance += excess;
    }
    this.spent += weight;
  }

  /**
   * Spends a model value's weight, or all that is left if that is less. Where the walk stops depends
   * on the order of the fields, which differs between a record that was built and one that was loaded.
   */
  weigh(value: unknown): void {
    try {
      this.walk(value);
    } catch (error) {
      this.spend(this.allowance - this.spent + (this.mayShare ? this.shared : 0));
      throw error;
    }
  }

  weighRewrite(record: unknown): void {
    this.spend(Math.max(0, weightOf(record) - FREE_RECORD_WEIGHT));
  }

  /** It spends as it goes, so even weighing is bounded. */
  private walk(value: unknown): void {
    if (typeof value === 'string') {
      this.spend(NODE_WEIGHT + value.length);
      this.spend(utf8Length(value) - value.length);
    } else if (typeof value === 'bigint') {
      this.spend(value < MAX_SHORT_INTEGER ? 4 * NODE_WEIGHT : LONG_INTEGER_WEIGHT);
    } else if (typeof value !== 'object' || value === null) {
      this.spend(2 * NODE_WEIGHT);
    } else if (ArrayBuffer.isView(value)) {
      this.spend(NODE_WEIGHT + value.byteLength);
    } else {
      this.spend(NODE_WEIGHT);
      const parts = Symbol.iterator in value ? (value as Iterable<unknown>) : Object.values(value);
      for (const part of parts) this.walk(part);
    }
  }

  private exhausted(): RejectionError {
    const reason = this.mayShare
      ? `a block's transactions share ${SHARED_WEIGHT} bytes of it; change fewer objects at once`
      : `the limit is ${this.allowance} bytes`;
    return new RejectionError('limit_exceeded', `this touches too much stored state: ${reason}`);
  }
}

/** Of reading the addresses that JSON may hold, beyond those of single keys. It is quadratic. */
export function addressesWeight({ length }: string): number {
  return length <= 256 ? 0 : Math.ceil((length * Math.min(length, 4096)) / 16);
}

export function weightOf(value: unknown): number {
  const meter = new Meter();
  meter.weigh(value);
  return meter.spent;
}
