import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import zstd from '@foxglove/wasm-zstd';
import { decompress } from './decompress.js';
import { noise } from './samples.fixture.js';

const payload = Buffer.concat([noise(3000), Buffer.alloc(200_000)]);
const packers = [
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['zstd', (bytes) => zstd.compress(bytes)],
];

beforeAll(() => zstd.isLoaded);

test.each(packers)('%s gives exactly total_size bytes, or is refused', async (kind, pack) => {
  const packed = pack(payload);
  const codeOf = (input, size) => decompress(kind, input, size).catch(({ code }) => code);
  expect(payload.equals(await decompress(kind, packed, payload.length))).toBe(true);
  expect(await codeOf(packed, payload.length - 1)).toBe('decompression_bomb');
  expect(await codeOf(packed, payload.length + 1)).toBe('invalid_payload');
  expect(await codeOf(packed.subarray(0, 500), payload.length)).toBe('invalid_payload');
  expect(await codeOf(new Uint8Array(), 1)).toBe('invalid_payload');
});

/** A frame that gives no size and asks for a window of 1 GiB, with blocks of 128 KiB of sevens. */
function zstdRuns(count) {
  const blocks = Array.from({ length: count }, (_, at) => [at === count - 1 ? 3 : 2, 0, 0x10, 7]);
  return Uint8Array.from([0x28, 0xb5, 0x2f, 0xfd, 0, 20 << 3, ...blocks.flat()]);
}

test('a zstd frame that hides its size of 4 GiB stops at total_size, whatever its window', async () => {
  const before = process.memoryUsage.rss();
  expect((await decompress('zstd', zstdRuns(2), 2 ** 18)).every((byte) => byte === 7)).toBe(true);
  await expect(decompress('zstd', zstdRuns(32_768), 2 ** 18)).rejects.toThrow(/expands past/);
  expect(process.memoryUsage.rss() - before).toBeLessThan(2 ** 28);
});

test('the largest zstd payload fits', async () => {
  expect(await decompress('zstd', zstdRuns(256), 2 ** 25)).toHaveProperty('length', 2 ** 25);
});
