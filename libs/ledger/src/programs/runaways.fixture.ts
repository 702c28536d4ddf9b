import { compile } from '@iroha-ts/kotodama';
import { Assembler } from '@iroha-ts/ivm';

const of = (source) => ({ kind: 'Ivm', value: compile(`seiyaku Runaway { ${source} }`) });

const wildLoad = new Assembler()
  .constant(11, 2n ** 40n)
  .emit('LOAD64', 10, 11)
  .emit('HALT');

/** For a `smart_contract.memory` of 64 KiB. */
export const RUNAWAYS = [
  { program: of('kotoage fn main() { while true {} }'), reason: /^out_of_gas/ },
  {
    program: of(
      'fn down(n: int) -> int { return down(n + 1) + n; } kotoage fn main() { down(0); }',
    ),
    reason: /^program_failed: .*(stack|memory)/,
  },
  {
    program: of('kotoage fn main() { let s = "ab"; while true { s = s + s; } }'),
    reason: /^program_failed: .*(memory|bytes)/,
  },
  { program: { kind: 'Ivm', value: wildLoad.finish() }, reason: /^program_failed/ },
];
