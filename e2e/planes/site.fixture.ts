import { Resolver } from 'node:dns/promises';
import { get } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { findFile } from '@iroha-ts/sorafs';
import { waitFor } from '@iroha-ts/testing';
import { allPeers } from '../network.fixture.js';
import { chunkFile, corrupt, noise } from './pinning.fixture.js';
import { peersOf, providerOf, sorafsCli, succeeded, writeFolder } from './storage.fixture.js';

const FILES = {
  'index.html': '<h1>Docs</h1>',
  'guide/index.html': '<h1>Guide</h1>',
  'logo.png': noise('logo', 20_000),
  'manual.pdf': noise('manual', 300_000),
};
const SLOW = { timeoutMs: 120_000, intervalMs: 250 };

/** As a browser would: asks a peer's resolver for the name, and then that address for the page. */
async function browse(network, peer, path) {
  const resolver = new Resolver({ timeout: 10_000 });
  resolver.setServers([network.description.peers[peer].dns_address]);
  const [host] = await resolver.resolve4('docs.sora');
  // DNS gives no port, and a local network's peers differ only by theirs.
  const { port } = new URL(network.toriiUrl(peer));
  const response = await new Promise((resolve, reject) => {
    get({ host, port, path, headers: { host: 'docs.sora' }, agent: false }, resolve).on(
      'error',
      reject,
    );
  });
  return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
}

export function siteCases(context) {
  describe('a published folder', () => {
    let network;
    let folder;
    let site;

    const publish = (...flags) =>
      network.iroha(['--output-format', 'json', 'app', 'site', 'publish', folder, ...flags]);
    const published = async (...flags) =>
      JSON.parse(succeeded(await publish('--name', 'docs.sora', ...flags)));
    const pinOn = (peer, digest = site.manifest_digest) => network.client(peer).sorafs.pin(digest);

    async function expectServed(peer, path) {
      const { status, body } = await browse(network, peer, `/${path.replace('index.html', '')}`);
      expect({ peer, path, status, isSame: body.equals(Buffer.from(FILES[path])) }).toEqual({
        peer,
        path,
        status: 200,
        isSame: true,
      });
    }

    const expectBound = (peer, digest) =>
      waitFor(
        async () =>
          (await network.client(peer).get('names', 'docs.sora')).manifest_digest === digest,
        `peer${peer} to know the name`,
      );

    beforeAll(() => {
      network = context();
      folder = join(network.dir, 'site');
      writeFolder(folder, FILES);
    });

    test('is pinned, replicated and named by one command', async () => {
      site = await published();
      expect(peersOf(network, site.replicas)).toHaveLength(3);
      expect(await (await fetch(site.urls[0])).text()).toBe(FILES['index.html']);
      expect(await (await fetch(`${site.urls[1]}guide/`)).text()).toBe(FILES['guide/index.html']);
    });

    test('is resolved and served by every peer, with or without a replica', async () => {
      for (const peer of allPeers(network)) {
        await expectBound(peer, site.manifest_digest);
        for (const path of Object.keys(FILES)) await expectServed(peer, path);
      }
    });

    test('is published again without a transaction', async () => {
      const { code, stdout, stderr } = await publish('--name', ' Docs.SORA ');
      expect({ code, stderr }).toEqual({
        code: 0,
        stderr: 'Packing 4 files\nWaiting for the replicas\n',
      });
      expect(JSON.parse(stdout).manifest_digest).toBe(site.manifest_digest);
    });

    test('is not pinned for a name that the ledger would refuse', async () => {
      const pinCount = async () => (await network.client(0).list('pins')).items.length;
      const before = await pinCount();
      const refused = await publish('--name', 'a.nobody.sora', '--pin-min-replicas', '2');
      expect(refused).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/error: .*nobody\.sora/),
      });
      expect(await pinCount()).toBe(before);
    });

    describe('with a corrupted chunk', () => {
      async function damage(path) {
        const { replicas } = await network
          .client(0)
          .sorafs.waitForReplicas(site.manifest_digest, SLOW);
        const peer = peersOf(network, replicas).at(-1);
        const plan = await network.client(peer).sorafs.plan(site.manifest_digest);
        const content = { digest: site.manifest_digest, plan };
        const file = chunkFile(network, peer, content, findFile(plan, [path]).firstChunk);
        return { peer, isWhole: corrupt(file) };
      }

      const challenge = (peer, reason) =>
        sorafsCli(
          network.dir,
          `por trigger --manifest ${site.manifest_digest} --provider ${providerOf(network, peer)}
           --reason=${reason} --samples=128 --wait`,
        );

      test('fails its challenge, and is repaired', async () => {
        const { peer, isWhole } = await damage('logo.png');
        const { code, stdout } = await challenge(peer, 'suspect');
        expect({ code, status: JSON.parse(stdout).status }).toEqual({ code: 1, status: 'Failed' });
        const failed = `por status --manifest ${site.manifest_digest} --status=failed --limit=20`;
        expect(succeeded(await sorafsCli(network.dir, failed))).toMatch(providerOf(network, peer));

        await waitFor(isWhole, 'the chunk to be repaired', SLOW);
        await waitFor(
          async () => (await pinOn(0)).replicas.includes(providerOf(network, peer)),
          'the replica to be proved again',
          SLOW,
        );
        expect(JSON.parse(succeeded(await challenge(peer, 'repaired'))).status).toBe('Passed');
      });

      test('is never served', async () => {
        const { peer, isWhole } = await damage('manual.pdf');
        await expectServed(peer, 'manual.pdf');
        await waitFor(isWhole, 'the chunk to be repaired', SLOW);
      });
    });

    test('is replaced under its name, and outlives the peer that it was published through', async () => {
      FILES['index.html'] = '<h1>Docs, second edition</h1>';
      writeFolder(folder, FILES);
      const first = site.manifest_digest;
      site = await published('--retire-previous');
      expect(site.previous_manifest_digest).toBe(first);
      expect((await pinOn(0, first)).status).toBe('Retired');

      // No other peer has served this edition yet, so none answers from a cache.
      await network.localnet('kill', 'peer0');
      try {
        for (const peer of [1, 2, 3]) {
          await expectBound(peer, site.manifest_digest);
          for (const path of Object.keys(FILES)) await expectServed(peer, path);
        }
      } finally {
        await network.localnet('start', 'peer0');
      }
    });
  });
}
