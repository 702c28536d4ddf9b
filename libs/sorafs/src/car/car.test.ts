import { concatBytes, encodeUtf8 } from '@iroha-ts/codec';
import { blake3Hex } from '@iroha-ts/crypto';
import fc from 'fast-check';
import {
  chunksFrom,
  collect,
  hex,
  inPieces,
  noise,
  POLICY,
  seeded,
  TINY,
} from '../content.fixture.js';
import * as sorafs from '../index.js';
import { makePlan } from '../plan/plan.js';
import { encodeCbor } from './cbor.js';
import { carHeader, sectionPrefix } from './layout.js';

const { packInMemory, readCar, unpackInMemory } = sorafs;
const text = encodeUtf8;
const SITE = { 'index.html': text('home'), 'a/b.txt': text('same'), 'a/c.txt': text('same') };

const folders = fc
  .dictionary(
    fc
      .array(fc.constantFrom('a', 'a.b', 'B', 'é', '１', '😀', '7'), { maxLength: 3 })
      .chain((path) =>
        fc.constantFrom('f', 'f!', '10', '9').map((name) => [...path, name].join('/')),
      ),
    fc.tuple(fc.nat(60), fc.nat(2)),
    { minKeys: 1, maxKeys: 8 },
  )
  .map((sizes) => Object.entries(sizes).map(([path, shape]) => [path, noise(...shape)]));

describe('an archive', () => {
  it('gives back any folder, and does not depend on the order of its files', () =>
    fc.assert(
      fc.asyncProperty(folders, fc.nat(100), async (files, size) => {
        const { car, ...packed } = await packInMemory(Object.fromEntries(files), TINY);
        const reversed = await packInMemory(Object.fromEntries(files.toReversed()), TINY);
        expect(hex(reversed.car)).toBe(hex(car));
        expect(await readCar(inPieces(car, size + 1), { profile: TINY })).toEqual(packed);
        expect((await unpackInMemory(car, { profile: TINY })).files).toEqual(new Map(files));
        expect([sorafs.carSize(packed.plan), sorafs.rootCid(packed.plan), blake3Hex(car)]).toEqual([
          car.length,
          packed.root,
          packed.carDigest,
        ]);
      }),
      seeded(40),
    ));

  it('has branch nodes above 128 chunks, and is rebuilt from its plan', async () => {
    const payload = noise(3000);
    const { car, plan } = await packInMemory(payload, TINY);
    expect(plan.chunks.length).toBeGreaterThan(128);
    expect(Buffer.from(car).includes('sorafs.file.branch.v1')).toBe(true);
    expect((await unpackInMemory(car, { profile: TINY })).files.get('')).toEqual(payload);
    expect(hex(...(await collect(sorafs.carBytes(plan, chunksFrom(payload)))))).toBe(hex(car));
    await expect(collect(sorafs.carBytes(plan, chunksFrom(noise(3000, 1))))).rejects.toMatchObject({
      code: 'corrupt_chunk',
    });
  });

  it('writes a folder node as the format lays it out', async () => {
    const { car } = await packInMemory({ a: text('x') });
    const leaf = hex(sorafs.cidToBytes((await packInMemory(text('x'))).root));
    const word = (ascii) => hex(Uint8Array.of(0x60 + ascii.length), text(ascii));
    const words = (list) => list.split(' ').map(word).join('');
    expect(hex(car)).toContain(
      `a4${word('entries')}81a4${words('name a cid')}5824${leaf}${words('kind file size')}01` +
        `${word('size')}01${words('type sorafs.dir.node.v1 version')}01`,
    );
  });

  it('is known by its chunker, and refused under another', async () => {
    const { car } = await packInMemory(noise(200_000, 3), sorafs.SF2);
    expect((await readCar([car])).plan.profile).toBe(sorafs.SF2);
    await expect(readCar([car], { profile: sorafs.SF1 })).rejects.toThrow('not cut where');
  });

  it('is refused with any byte changed, missing or added', async () => {
    const { car } = await packInMemory({ 'a/b': text('x'), c: new Uint8Array() });
    const damaged = [concatBytes(car, Uint8Array.of(0))];
    for (let at = 0; at < car.length; at++) {
      damaged.push(car.with(at, car[at] ^ (1 << (at % 8))));
      if (at % 7 === 0) damaged.push(car.subarray(0, at));
    }
    for (const bytes of damaged) {
      await expect(readCar([bytes])).rejects.toBeInstanceOf(sorafs.SorafsError);
    }
  });

  it("is refused at its header when it is longer than its manifest's", async () => {
    const manifest = sorafs.buildManifest(await packInMemory(text('small')), POLICY);
    const onChunk = jest.fn();
    const { car } = await packInMemory(noise(5000));
    await expect(readCar([car], { manifest, onChunk })).rejects.toThrow("archive's size is over");
    expect(onChunk).not.toHaveBeenCalled();
    await expect(readCar([(await packInMemory(text('other'))).car], { manifest })).rejects.toThrow(
      "archive's root is",
    );
  });
});

describe('packing', () => {
  it.each([
    [['..', 'x'], 'leaves the archive'],
    [['a/b'], 'slash'],
    [['..\\x'], 'backslash'],
    [['', 'etc'], 'empty'],
    [['a\0'], 'not plain text'],
    [['x'.repeat(256)], 'over 255 bytes'],
    [Array(33).fill('a'), '32 names deep'],
    [['ok'], 'appears twice'],
    [['ok', 'below'], 'both a file and a folder'],
    [[], 'both a file and a folder'],
  ])('refuses the path %j before it reads or writes', async (path, reason) => {
    const touch = jest.fn();
    const files = [path, ['ok']].map((each) => ({ path: each, read: touch }));
    await expect(sorafs.packCar(files, touch)).rejects.toThrow(reason);
    expect(touch).not.toHaveBeenCalled();
  });

  it('refuses no file, and one empty file', async () => {
    await expect(packInMemory({})).rejects.toThrow('needs a file');
    await expect(packInMemory(new Uint8Array())).rejects.toThrow('one empty file');
  });

  it.each(['abd', 'ab', 'abcd'])('notices that "abc" has become %j', async (later) => {
    const versions = [text('abc'), text(later)];
    const file = { path: ['f'], read: () => [versions.shift()] };
    await expect(sorafs.packCar([file], () => {})).rejects.toThrow('"f" changed');
  });
});

describe('a forged archive', () => {
  const link = (node) => sorafs.cidBytes('node', blake3Hex(node));
  const section = (codec, bytes) =>
    concatBytes(sectionPrefix(codec, blake3Hex(bytes), bytes.length), bytes);
  const chunk = text('x');
  const file = encodeCbor({ chunks: [[sorafs.cidBytes('raw', blake3Hex(chunk)), 1]] });
  const folder = (names, child, kind = 'file') =>
    encodeCbor({ entries: names.map((name) => ({ name, cid: link(child), kind, size: 1 })) });

  function forge(nodes, chunks = [chunk]) {
    const roots = encodeCbor({ roots: [link(nodes.at(-1))], version: 1 });
    const data = concatBytes(
      Uint8Array.of(roots.length),
      roots,
      ...chunks.map((bytes) => section('raw', bytes)),
      ...nodes.map((bytes) => section('node', bytes)),
    );
    return [carHeader(data.length), data];
  }

  function doubling(levels, parentOf) {
    const nodes = [file];
    while (nodes.length <= levels) nodes.push(parentOf(nodes.at(-1)));
    return forge(nodes);
  }

  const branch = (child) => encodeCbor({ children: Array(128).fill([link(child), 1]) });

  it.each([
    ['leaves the archive', forge([file, folder(['..'], file)])],
    ['could leave the archive', forge([file, folder(['/etc/passwd'], file)])],
    ['is a "symlink"', forge([file, folder(['a'], file, 'symlink')])],
    ['appears twice', forge([file, file, folder(['a', 'a'], file)], [chunk, chunk])],
    ['is out of order', forge([file, file, folder(['b', 'a'], file)], [chunk, chunk])],
    ['repeat nodes', doubling(30, (child) => folder(['a', 'b'], child, 'dir'))],
    ['repeat nodes', doubling(2, branch)],
    ['does not hold', forge([folder(['a'], file)])],
    ['the files have 1 chunks, but there are 0', forge([file], [])],
    ['root does not describe its chunks', forge([file], [text('y')])],
    ['524288 bytes in a chunk', forge([file], [new Uint8Array(524_289)])],
  ])('is refused: %s', async (reason, pieces) => {
    await expect(readCar(pieces)).rejects.toThrow(reason);
  });
});

describe('a plan', () => {
  it('survives its frame, and is checked against a manifest', async () => {
    const archive = await packInMemory(SITE);
    const plan = sorafs.PlanFrame.decode(sorafs.PlanFrame.encode(archive.plan));
    expect(plan).toEqual(archive.plan);
    const manifest = sorafs.buildManifest(archive, POLICY);
    sorafs.checkPlan(manifest, plan);
    const renamed = plan.files.with(2, { ...plan.files[2], path: ['index.htm!'] });
    expect(() => sorafs.checkPlan(manifest, { ...plan, files: renamed })).toThrow('root');
    const escaping = sorafs.PlanFrame.encode({
      ...plan,
      files: plan.files.with(0, { ...plan.files[0], path: ['..'] }),
    });
    expect(() => sorafs.PlanFrame.decode(escaping)).toThrow('leaves the archive');
  });

  it('refuses chunks that its chunker could not have cut', () => {
    const chunks = [1, 1].map((length) => ({ length, digest: '00'.repeat(32) }));
    expect(() => makePlan(sorafs.SF1, chunks, [{ path: [], chunkCount: 2 }])).toThrow('lengths');
  });

  it('tells files from folders', async () => {
    const { plan } = await packInMemory(SITE);
    const kindOf = (path) => [sorafs.findFile(plan, path)?.offset, sorafs.isDirectory(plan, path)];
    expect([[], ['a'], ['a', 'c.txt'], ['a', 'c'], ['index.html'], ['z']].map(kindOf)).toEqual([
      [undefined, true],
      [undefined, true],
      [4, false],
      [undefined, false],
      [8, false],
      [undefined, false],
    ]);
  });

  it('lists its chunks in a file, which must have no gap', async () => {
    const { chunks } = (await packInMemory(SITE)).plan;
    expect(sorafs.parseChunkPlan(sorafs.chunkPlanJson(chunks))).toEqual(chunks);
    const gap = sorafs.chunkPlanJson(chunks.toSpliced(1, 1));
    expect(() => sorafs.parseChunkPlan(gap)).toThrow(
      'entry 1 must have chunk_index 1 and offset 4',
    );
    expect(() => sorafs.parseChunkPlan('[]')).toThrow('no chunks');
  });
});
