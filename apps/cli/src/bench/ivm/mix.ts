// A compiled program with the usual mix: calls, recursion, structs, checked arithmetic, branches.
import { GasMeter, loadProgram } from '@iroha-ts/ivm';
import { compile } from '@iroha-ts/kotodama';
import { runIn } from './sandbox.js';

const SOURCE = `
  struct Pool { base: int, quote: int }

  fn common_divisor(a: int, b: int) -> int {
    return b == 0 ? a : common_divisor(b, a % b);
  }

  fn swap(pool: Pool, amount: int, sells: bool) -> Pool {
    let paid = amount - amount * 30 / 10_000;
    if sells {
      return Pool(pool.base + amount, pool.quote - pool.quote * paid / (pool.base + paid));
    }
    return Pool(pool.base - pool.base * paid / (pool.quote + paid), pool.quote + amount);
  }

  fn main(trades: int) -> int {
    let pool = Pool(5_000_000_000, 7_000_000_000);
    let seed = 1;
    let coprime = 0;
    for trade in range(trades) {
      seed = seed * 48_271 % 2_147_483_647;
      pool = swap(pool, 1 + seed % 100_000, seed % 2 == 0 && pool.quote > 1000);
      if trade % 8 == 0 && common_divisor(pool.base, pool.quote) == 1 {
        coprime += 1;
      }
    }
    return coprime;
  }`;

/** The function makes so many trades, and returns the number of instructions that they took. */
export function mixRunner(): (trades: number) => number {
  const program = loadProgram(compile(SOURCE));
  return (trades) => {
    const gas = new GasMeter(Number.MAX_SAFE_INTEGER);
    return runIn(program, gas, { payload: { trades } }).instructions;
  };
}
