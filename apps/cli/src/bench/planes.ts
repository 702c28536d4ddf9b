import { randomBytes } from 'node:crypto';
import { toHex } from '@iroha-ts/codec';
import { createBlake3 } from '@iroha-ts/crypto';
import { encodeParity, recoverShards } from '@iroha-ts/da';
import { packCar, readCar, SF1 } from '@iroha-ts/sorafs';
import type { GlobalOptions } from '../iroha/global-options.js';
import { print, table } from '../terminal/output.js';

interface PlanesFlags extends GlobalOptions {
  readonly mebibytes: number;
  readonly rounds: number;
}

const PIECE_BYTES = 2 ** 20;
const SHARD_BYTES = 256 * 1024;
const DATA_SHARDS = 8;
const PARITY_SHARDS = 4;

export async function benchPlanes(flags: PlanesFlags): Promise<void> {
  const stripeBytes = DATA_SHARDS * SHARD_BYTES;
  const payload = randomBytes(Math.floor((flags.mebibytes * 2 ** 20) / stripeBytes) * stripeBytes);
  const speed = (work: () => unknown): Promise<number> =>
    speedOf(work, payload.length, flags.rounds);
  const speeds = {
    ...(await archiveSpeeds(slices(payload, PIECE_BYTES), speed)),
    ...(await erasureSpeeds(slices(payload, stripeBytes), speed)),
  };
  const shape = `${DATA_SHARDS} + ${PARITY_SHARDS}`;
  const rows = [
    ['BLAKE3', speeds.blake3],
    ['Pack an archive', speeds.pack],
    ['Verify an archive', speeds.verify],
    [`RS16 ${shape}, encode`, speeds.rs16_encode],
    [`RS16 ${shape}, recover ${PARITY_SHARDS}`, speeds.rs16_recover],
  ] as const;
  print(
    flags.outputFormat,
    { payload_bytes: payload.length, rounds: flags.rounds, megabytes_per_cpu_second: speeds },
    table([['', 'MB/s on a core'], ...rows.map(([name, value]) => [name, String(value)])]),
  );
}

type Speed = (work: () => unknown) => Promise<number>;

async function archiveSpeeds(
  pieces: readonly Uint8Array[],
  speed: Speed,
): Promise<Record<'blake3' | 'pack' | 'verify', number>> {
  const digest = (): string => {
    const hasher = createBlake3();
    for (const piece of pieces) hasher.update(piece);
    return toHex(hasher.digest());
  };
  const files = [{ path: [], read: () => pieces }];
  const car: Uint8Array[] = [];
  await packCar(files, (part) => car.push(part));
  check((await readCar(car)).payloadDigest === digest(), 'the archive holds other bytes');
  return {
    blake3: await speed(digest),
    pack: await speed(() => packCar(files, () => undefined)),
    verify: await speed(() => readCar(car, { profile: SF1 })),
  };
}

async function erasureSpeeds(
  stripes: readonly Uint8Array[],
  speed: Speed,
): Promise<Record<'rs16_encode' | 'rs16_recover', number>> {
  const data = stripes.map((stripe) => slices(stripe, SHARD_BYTES));
  const encode = (shards: Uint8Array[]): Uint8Array[] =>
    encodeParity(shards, PARITY_SHARDS, SHARD_BYTES);
  const recover = (shards: (Uint8Array | undefined)[]): Uint8Array[] =>
    recoverShards(shards, DATA_SHARDS, SHARD_BYTES).slice(0, DATA_SHARDS);
  // The worst case: as many data shards are lost as there are parity shards.
  const damaged = data.map((shards) => [
    ...shards.map((shard, index) => (index < PARITY_SHARDS ? undefined : shard)),
    ...encode(shards),
  ]);
  const isWhole = (stripe: Uint8Array, index: number): boolean =>
    Buffer.concat(recover(damaged[index] ?? [])).equals(stripe);
  check(stripes.every(isWhole), 'a recovered stripe holds other bytes');
  return {
    rs16_encode: await speed(() => data.forEach(encode)),
    rs16_recover: await speed(() => damaged.forEach(recover)),
  };
}

/** Counts the CPU time of every thread, the garbage collector's too. A byte a microsecond is 1 MB/s. */
async function speedOf(work: () => unknown, bytes: number, rounds: number): Promise<number> {
  const microseconds: number[] = [];
  while (microseconds.length < rounds) {
    const before = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(before);
    microseconds.push(user + system);
  }
  const median = microseconds.sort((left, right) => left - right)[rounds >> 1] ?? 0;
  return Math.round(bytes / Math.max(median, 1));
}

function slices(bytes: Uint8Array, size: number): Uint8Array[] {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );
}

function check(isTrue: boolean, complaint: string): void {
  if (!isTrue) throw new Error(complaint);
}
