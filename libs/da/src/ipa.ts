// The manifest's `ipa_commitment`. The ticket covers it, so it is computed as Iroha 3 does. Its
// bases are known multiples of one point, so it binds nothing, and nothing here relies on it.
import { concatBytes, encodeUtf8, fromHex, toHex } from '@iroha-ts/codec';
import type { DaChunk } from '@iroha-ts/model';
import { weierstrass } from '@noble/curves/abstract/weierstrass.js';
import { bytesToNumberLE, numberToBytesLE } from '@noble/curves/utils.js';
import { blake3 } from '@noble/hashes/blake3.js';
import { sha3_512 } from '@noble/hashes/sha3.js';

const FIELD = 0x40000000000000000000000000000000224698fc0994a8dd8c46eb2100000001n;
const ORDER = 0x40000000000000000000000000000000224698fc094cf91b992d30ed00000001n;
const BASE_LABEL = encodeUtf8('IROHA-ZK-HALO2-IPA-v1G');
const ROLE_BYTES = { Data: 0, LocalParity: 1, GlobalParity: 2, StripeParity: 3 };

const Vesta = weierstrass({ p: FIELD, n: ORDER, h: 1n, a: 0n, b: 5n, Gx: FIELD - 1n, Gy: 2n });

function scalarOf(chunk: DaChunk): bigint {
  const bytes = concatBytes(
    numberToBytesLE(chunk.index, 4),
    numberToBytesLE(chunk.offset, 8),
    numberToBytesLE(chunk.length, 4),
    fromHex(chunk.commitment),
    Uint8Array.of(Number(chunk.parity), ROLE_BYTES[chunk.role]),
    numberToBytesLE(chunk.group_id, 4),
  );
  return bytesToNumberLE(blake3(bytes, { dkLen: 64 }));
}

export function ipaCommitment(chunks: readonly DaChunk[]): string {
  const width = numberToBytesLE(2 ** Math.ceil(Math.log2(chunks.length)), 8);
  const sum = chunks.reduce((total, chunk, at) => {
    const base = sha3_512(concatBytes(BASE_LABEL, width, numberToBytesLE(at, 8)));
    return (total + scalarOf(chunk) * bytesToNumberLE(base)) % ORDER;
  }, 0n);
  // A copy of the base, since the library would first build large tables for the base itself.
  const { x, y } = Vesta.fromAffine(Vesta.BASE.toAffine()).multiplyUnsafe(sum).toAffine();
  return toHex(numberToBytesLE(x | ((y & 1n) << 255n), 32));
}
