// Opcodes in a loop, with the operands that make it slowest; and starting and loading.
import { generatePrivateKey, publicKeyBytes } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { Assembler, loadGas, loadProgram, type Mnemonic, OPCODES } from '@iroha-ts/ivm';
import { type Probe, probe, runIn } from './sandbox.js';

const UNROLLED = 16;
/** Consecutive Fibonacci numbers, which are Euclid's worst case, and too large for any shortcut. */
const LARGE = [7540113804746346429n, 4660046610375530309n] as const;
const HEAP = 0x10_0000;
const STACK = 0x30_0000;
const PAGE = 4096;

function plain(name: string, body: (code: Assembler) => void): Probe {
  const code = new Assembler().constant(11, LARGE[0]).constant(12, LARGE[1]).constant(13, HEAP);
  const again = code.label();
  code.place(again);
  for (let count = 0; count < UNROLLED; count++) body(code);
  const program = loadProgram(code.jump(again).finish());
  return probe(name, (gas) => runIn(program, gas));
}

function verifying(mnemonic: Mnemonic, algorithm: 'ed25519' | 'secp256k1'): Probe {
  const message = new Uint8Array(32);
  return plain(mnemonic, (code) => {
    const signer = nativeCrypto.signer(generatePrivateKey(algorithm));
    [publicKeyBytes(signer.publicKey), message, signer.sign(message)].forEach((value, index) => {
      code.literal(20 + index, { type: 'bytes', value });
    });
    code.emit(mnemonic, 20, 21, 22);
  });
}

function loading(name: string, add: (code: Assembler, index: number) => void): Probe {
  const code = new Assembler();
  for (let index = 0; index < 250; index++) add(code, index);
  const bytes = code.emit('HALT').finish();
  return probe(name, (gas) => {
    gas.charge(loadGas(bytes.length));
    loadProgram(bytes);
  });
}

function finite(name: string, code: Assembler): Probe {
  const program = loadProgram(code.emit('HALT').finish());
  return probe(name, (gas) => runIn(program, gas));
}

function touchingPages(): Probe {
  const code = new Assembler().constant(11, STACK).constant(12, PAGE);
  for (let page = 0; page < 1024; page++) code.emit('STORE64', 11, 12).emit('ADD', 11, 11, 12);
  return finite('first write to a page', code);
}

export function opcodeProbes(): Probe[] {
  const arithmetic = (Object.keys(OPCODES) as Mnemonic[])
    .filter((mnemonic) => OPCODES[mnemonic].code < OPCODES.LOAD64.code)
    .map((mnemonic) => plain(mnemonic, (code) => code.emit(mnemonic, 10, 11, 12)));
  const branches = (['BEQ', 'BNE', 'BLT', 'BGE', 'BLTU', 'BGEU'] as const).map((mnemonic) =>
    plain(mnemonic, (code) => code.emit(mnemonic, 11, 12, 1)),
  );
  return [
    ...arithmetic,
    ...branches,
    plain('JAL', (code) => code.emit('JAL', 1, 0, 1)),
    plain('JALR', (code) => code.emit('JAL', 1, 0, 1).emit('JALR', 0, 1, 4)),
    plain('GETGAS', (code) => code.emit('GETGAS', 10)),
    plain('LOAD64', (code) => code.emit('LOAD64', 10, 13)),
    plain('LOAD64 of code', (code) => code.emit('LOAD64', 10, 0)),
    plain('STORE64', (code) => code.emit('STORE64', 13, 11)),
    plain('SHA3BLOCK', (code) => code.emit('SHA3BLOCK', 13, 13, 13)),
    plain('BLAKE2S', (code) => code.emit('BLAKE2S', 20, 13)),
    verifying('ED25519VERIFY', 'ed25519'),
    verifying('ECDSAVERIFY', 'secp256k1'),
    touchingPages(),
    finite('starting a run', new Assembler()),
    loading('loading code', (code) => code.emit('ADD', 1, 2, 3)),
    loading('loading literals', (code, index) => {
      code.literal(0, { type: 'bytes', value: Uint8Array.of(index) });
    }),
    loading('loading entry points', (code, index) => {
      const params = [{ name: 'a', type: 'int' }] as const;
      const rest = { kind: 'Public', returns: null, results: [], permission: null } as const;
      code.entryPoint({ name: `f${index}`, params, ...rest });
    }),
  ];
}
