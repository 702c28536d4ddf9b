import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { describeSandboxed, waitFor } from '@iroha-ts/testing';
import { allPeers, metric } from '../network.fixture.js';
import { visit } from '../soradns/sites.fixture.js';
import { HostedApp, LIVE, NAME } from './hosted-app.fixture.js';
import { succeeded } from './storage.fixture.js';

const SLOW = { timeoutMs: 90_000, intervalMs: 250 };

export function soracloudCases(context) {
  describeSandboxed('a split app', () => {
    let network;
    let peers;
    let app;

    const service = () => network.client(0).soracloud.service(LIVE);
    const hosts = async () => {
      const keys = (await service()).active.replicas.map(({ host }) => host);
      return peers.filter((peer) => keys.includes(network.description.peers[peer].public_key));
    };
    const everywhere = (holds, what) =>
      Promise.all(peers.map((peer) => waitFor(() => holds(peer), `${what} at peer${peer}`, SLOW)));
    const expectVersion = (version) =>
      everywhere(async (peer) => (await app.json(peer, 'info'))?.version === version, version);
    const drained = () =>
      everywhere(async (peer) => {
        const { soracloud } = network.description.peers[peer].admin_urls;
        return (await metric(soracloud, 'soracloud_replicas{state="draining"}')) === 0;
      }, 'old replicas to stop');

    beforeAll(async () => {
      network = context();
      peers = allPeers(network);
      app = new HostedApp(network);
      const { soracloud } = network.client(0);
      await waitFor(async () => (await soracloud.hosts()).length === 4, 'the hosts', SLOW);
    });

    test('answers with its page, contract and stream through every peer, after init and deploy', async () => {
      await app.ok(`app init --template split-app --app-name shop --app-version 0.1.0
        --public-host ${NAME} --output-dir ${app.dir}`);
      succeeded(await app.deploy());
      await everywhere(async (peer) => (await app.visit(peer, '/')).status === 200, 'the page');
      for (const peer of peers) {
        expect((await app.visit(peer, '/')).text).toMatch('<h1>shop</h1>');
        const { result } = await waitFor(() => app.json(peer, 'user'), 'the contract');
        expect(result).toEqual({ saves: 0, note: '' });
      }
      const twoEvents = async (peer) => {
        const events = app.events(peer);
        const pair = [(await events.next()).value, (await events.next()).value];
        await events.return();
        return pair.map(({ version }) => version);
      };
      expect((await Promise.all(peers.map(twoEvents))).flat()).toEqual(Array(8).fill('0.1.0'));
    });

    test('applies an update once, wherever it is sent, and proves reads of it', async () => {
      const [client, other] = [network.client(1), network.client(2)];
      const send = jest.spyOn(client.apps, 'send');
      const receipt = await client.updateApp(NAME, '/api/v1/user/save', { note: 'hello' });
      expect(receipt).toMatchObject({ status: 'Applied', result: '1' });
      const again = await other.apps.send(...send.mock.calls[0]);
      expect(again).toMatchObject({ hash: receipt.hash, height: receipt.height, result: '1' });

      const read = await other.apps.read(NAME, '/api/v1/user');
      expect(JSON.parse(read.result)).toEqual({ saves: 1, note: 'hello' });
      const { entries } = await other.proofs.verifier(await client.proofs.anchor()).reads(read);
      const note = entries.find(({ key }) => key === `${receipt.contract}/latest`);
      expect(Buffer.from(note.value).toString()).toMatch('hello');
    });

    test('does not deploy a version whose secret is missing', async () => {
      const before = await service();
      app.setVersion('0.2.0', { replicas: 2 });
      app.addProbes();
      app.editManifest('container', (it) => (it.required_secret_names = ['live/api_key']));
      const { code, stderr } = await app.deploy();
      expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching('live/api_key') });
      expect(await service()).toEqual(before);
    });

    test('gives a secret to its replicas, and to no block or log', async () => {
      const secret = randomBytes(24).toString('base64url');
      const file = join(app.dir, 'api-key');
      writeFileSync(file, secret);
      await app.ok(
        `secret-set --service-name ${LIVE} --secret-name live/api_key --secret-file ${file}`,
      );
      // The second host is new, so the first has to pass the key on.
      succeeded(await app.deploy());
      await expectVersion('0.2.0');
      expect(await hosts()).toHaveLength(2);
      for (const peer of await hosts()) {
        const { reversed_key } = await app.json(peer, 'process');
        expect([...reversed_key].reverse().join('')).toBe(secret);
      }

      // Postgres and NATS have every block and journalled transaction in these files.
      const files = readdirSync(network.dir, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map((entry) => join(entry.parentPath, entry.name));
      const holding = (needle) => files.filter((path) => contentOf(path).includes(needle));
      expect(holding('live/api_key').some((path) => path.includes('postgres'))).toBe(true);
      expect(holding(secret)).toEqual([file]);
    });

    test('streams both ways at once, and is told when a client leaves', async () => {
      const [host] = await hosts();
      const stranger = (await hosts().then((own) => peers.filter((it) => !own.includes(it))))[0];
      const upload = app.open(stranger, 'echo', 'PUT');
      upload.write('first');
      const [echo] = await once(upload, 'response');
      await once(echo, 'readable');
      expect(`${echo.read()}`).toBe('first');
      const rest = randomBytes(3_000_000);
      upload.end(rest);
      expect((await buffer(echo)).equals(rest)).toBe(true);

      const events = app.events(host);
      await events.next();
      expect((await app.json(host, 'process')).streams).toBe(1);
      await events.return();
      await waitFor(
        async () => (await app.json(host, 'process')).streams === 0,
        'the stream to end',
      );
    });

    test('drops no request in an upgrade', async () => {
      app.setVersion('0.3.0');
      const seen = await app.underLoad(peers, async () => {
        succeeded(await app.deploy());
        await expectVersion('0.3.0');
        await drained();
      });
      expect(seen).toEqual(['0.2.0', '0.3.0']);
    });

    test('gives no request to a version that fails its health check, and rolls back', async () => {
      app.setVersion('0.4.0');
      app.editManifest('container', ({ lifecycle }) =>
        Object.assign(lifecycle, { healthcheck_path: '/api/v1/missing', start_grace_secs: 3 }),
      );
      const seen = await app.underLoad(peers, async () => {
        expect((await app.deploy()).code).toBe(1);
        expect((await service()).rollout).toMatchObject({ version: '0.4.0', status: 'Failed' });
        await expectVersion('0.3.0');
        await app.ok(`rollback --service-name ${LIVE} --target-version 0.2.0`);
        await expectVersion('0.2.0');
      });
      expect(seen).toEqual(['0.2.0', '0.3.0']);
    });

    test('gets a killed replica back with its volume, and is served meanwhile', async () => {
      const [host] = await hosts();
      const POST = { method: 'POST' };
      const { visits } = await app.json(host, 'visits', POST);
      const startTimes = () =>
        Promise.all(peers.map(async (it) => (await app.json(it, 'process')).started));
      const before = await startTimes();
      expect(await app.visit(host, '/api/v1/die', POST)).toMatchObject({ status: 502 });
      await waitFor(
        async () => !before.includes((await startTimes())[host]),
        'the replica to return',
        SLOW,
      );
      expect(await app.json(host, 'visits', POST)).toEqual({ visits: visits + 1 });
    });

    test("gets its GAR's policy on every route, but the cache lifetime only on files", async () => {
      const gar = `app soradns gar set --name ${NAME} --csp upgrade-insecure-requests --ttl 5m`;
      succeeded(await network.iroha(gar.split(' ')));
      const policyOf = async (path) => {
        const { headers } = await app.visit(0, path);
        return `${headers['content-security-policy']}; ${headers['cache-control']}`;
      };
      expect(await Promise.all(['/', '/api/v1/user', '/api/v1/info'].map(policyOf))).toEqual(
        ['public, max-age=300', 'no-store', 'no-store'].map(
          (it) => `upgrade-insecure-requests; ${it}`,
        ),
      );
      const { text, headers } = await visit(
        network.toriiUrl(0),
        null,
        `/soradns/${NAME}/api/v1/info`,
      );
      expect(JSON.parse(text).version).toBe('0.2.0');
      expect(headers['content-security-policy']).toMatch(/^sandbox .*, upgrade-insecure-requests$/);
    });

    test('leaves its name when it is deleted', async () => {
      await app.ok('app delete --app-name shop --yes');
      await everywhere(async (peer) => (await app.json(peer, 'info')) === undefined, 'no route');
    });
  });
}

/** A running peer may remove a file at any time. */
function contentOf(path) {
  try {
    return readFileSync(path);
  } catch (error) {
    if (error.code === 'ENOENT') return Buffer.alloc(0);
    throw error;
  }
}
