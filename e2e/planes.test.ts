// A plane that this file defines, hosted here beside each peer of a real network.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { formatPrivateKey, generatePrivateKey } from '@iroha-ts/crypto';
import { tables } from '@iroha-ts/ledger';
import * as model from '@iroha-ts/model';
import { definePlane, MAX_PEER_MESSAGE_BYTES, planeKeys, planeSection } from '@iroha-ts/planes';
import { z } from '@iroha-ts/platform';
import { Echo, echo } from '@iroha-ts/platform/fixtures';
import { freePortRange, startNetwork, waitFor } from '@iroha-ts/testing';
import { TestPeer } from '@iroha-ts/testing/services';
import { parse } from 'smol-toml';

jest.setTimeout(240_000);

let network;
let keys;
let planes;
const hosts = [];

const peerHandlers = {
  ask: (_, { peer, isObserver }) => Buffer.from(`${peer} ${isObserver}`),
  download: (request) => [request, request],
};

async function startPlane(index, settings = {}, others = {}) {
  const first = await freePortRange(3);
  const [address, admin_address, peer_address] = [0, 1, 2].map((at) => `127.0.0.1:${first + at}`);
  const file = parse(readFileSync(join(network.dir, `peer${index}/peer.toml`), 'utf8'));
  const host = new TestPeer({
    ...file,
    ...others,
    da: { address, admin_address, peer_address, ...settings },
  });
  hosts.push(host);
  let context;
  const create = (_, given) => ((context = given), { peers: [echo(peerHandlers)] });
  await host.host([
    definePlane({ name: 'da', config: z.object({ ...planeKeys, da: planeSection }), create }),
  ]);
  await host.ready('da');
  const call = async (to, request = Buffer.of(1)) =>
    String(await (await context.dial(keys[to], Echo)).ask(request));
  return { ...context, host, call };
}

const height = async () => (await planes[0].ledger.context()).height - 1;
const anchored = async () => (await network.client().list('service_keys')).items;
const newKey = () => ({ private_key: formatPrivateKey(generatePrivateKey('ed25519')) });

async function all(entries) {
  const found = [];
  for await (const [key] of entries) found.push(key);
  return found;
}

beforeAll(async () => {
  network = await startNetwork({ validators: 2, observers: 1 });
  keys = network.description.peers.map(({ public_key }) => public_key);
  planes = [
    await startPlane(0, { gateway_url: 'https://zero.example' }),
    await startPlane(1),
    await startPlane(2),
  ];
});
afterAll(async () => {
  for (const host of hosts) await host.stop();
  await network.stop();
});

test('a new chain stays idle, and blocks that change other tables do not wake a plane', async () => {
  const woken = { keys: 0, domains: 0 };
  void planes[0].ledger.watch([tables.serviceKeys], () => void woken.keys++);
  void planes[0].ledger.watch([tables.domains], () => void woken.domains++);
  await waitFor(() => woken.keys === 1 && woken.domains === 1, 'the first call');
  expect(await height()).toBe(1);
  for (const name of ['a', 'b']) {
    const before = woken.domains;
    await network
      .client()
      .execute([model.registerDomain(model.parseDomainId(`${name}.universal`))]);
    await waitFor(() => woken.domains > before, 'the watch');
  }
  expect([woken, await height(), await anchored()]).toEqual([{ keys: 1, domains: 3 }, 3, []]);
});

test("one plane's first work has the others register, once each and through an outage", async () => {
  await network.localnet('kill', 'peer1');
  const gathered = planes[0].directory.gather(120_000);
  await delay(500);
  await network.localnet('kill', 'peer0');
  await network.localnet('up', '--detach');
  expect((await gathered).map(({ peer }) => peer)).toEqual(keys.slice(0, 2).sort());
  const { signer } = await planes[0].identity();
  expect(await network.client().get('service_keys', `da/${keys[0]}`)).toMatchObject({
    key: signer.publicKey,
    address: planes[0].host.document.da.peer_address,
    gateway_url: 'https://zero.example',
  });
  await planes[0].register();
  expect(await height()).toBe(5);
});

test('a plane reads tables by key, by prefix and by index, and asks queries', async () => {
  const { ledger } = planes[0];
  const ids = keys
    .slice(0, 2)
    .map((key) => `da/${key}`)
    .sort();
  expect(await all(ledger.scan(tables.serviceKeys))).toEqual(ids);
  expect(await all(ledger.scan(tables.domains, 'b.'))).toEqual(['b.universal']);
  const { key } = await ledger.get(tables.serviceKeys, ids[1]);
  expect(await all(ledger.find(tables.serviceKeys, 'signer', key))).toEqual([ids[1]]);
  expect(await all(ledger.find(tables.serviceKeys, 'signer', keys[0]))).toEqual([]);
  expect(await ledger.get(tables.domains, 'c.universal')).toBeUndefined();
  expect((await ledger.ask(model.listQuery('service_keys'))).total).toBe(2);
});

test('a service key has no other power, and its plane is told why', async () => {
  const domain = model.registerDomain(model.parseDomainId('mine.universal'));
  await expect(planes[0].submit([domain])).rejects.toMatchObject({
    name: 'TransactionRejected',
    code: 'unknown_authority',
  });
});

test('planes know which peer calls, and a message has a limit', async () => {
  expect([await planes[0].call(1), await planes[1].call(0)]).toEqual([
    `${keys[0]} false`,
    `${keys[1]} false`,
  ]);
  const largest = Buffer.alloc(MAX_PEER_MESSAGE_BYTES, 3);
  const sizes = [];
  for await (const piece of (await planes[0].dial(keys[1], Echo)).download(largest))
    sizes.push(piece.length);
  expect(sizes).toEqual([largest.length, largest.length]);
  await expect(planes[0].call(1, Buffer.alloc(largest.length + 1))).rejects.toThrow(/larger than/);
  const many = await Promise.all(Array.from({ length: 300 }, () => planes[0].call(1)));
  expect(new Set(many).size).toBe(1);
});

test('an allowed observer may call, but cannot register or be called', async () => {
  await waitFor(async () => (await planes[2].directory.list()).length === 2, 'the observer');
  expect(await planes[2].call(0)).toBe(`${keys[2]} true`);
  await expect(planes[2].register()).rejects.toMatchObject({ code: 'not_a_registered_peer' });
  await expect(planes[0].call(2)).rejects.toMatchObject({ code: 'service_unavailable' });
});

test('a new key replaces the old one, which is then refused and does not fight back', async () => {
  const old = planes[1];
  const connection = await old.dial(keys[0], Echo);
  planes[1] = await startPlane(1, newKey(), { network: { allowed_observers: [] } });
  const { publicKey } = (await planes[1].identity()).signer;
  const isKnownTo = async ({ directory }) =>
    (await directory.list()).some(({ key }) => key === publicKey);
  for (const plane of [old, ...planes]) await waitFor(() => isKnownTo(plane), 'the new key');
  const settled = await height();

  expect(await planes[0].call(1)).toBe(`${keys[0]} false`);
  const refused = { code: 'unknown_service_key' };
  await Promise.all([
    expect(connection.ask(Buffer.of(1))).rejects.toMatchObject(refused),
    expect(planes[2].call(1)).rejects.toMatchObject(refused),
    expect(old.register()).rejects.toMatchObject({ code: 'service_key_replaced' }),
  ]);
  expect(await height()).toBe(settled);
});

test('another key at a registered address is not taken for that plane', async () => {
  const { peer_address } = planes[1].host.document.da;
  await planes[1].host.stop();
  await startPlane(2, { peer_address });
  const failure = () => planes[0].call(1).then(() => 'answered', String);
  await waitFor(async () => /does not answer as ed0120/.test(await failure()), 'the refusal');
  expect(await failure()).toMatch(/unavailable/);
});

test('the key of a removed peer lapses', async () => {
  await network.client().execute([model.unregisterPeer(keys[1])]);
  await waitFor(async () => (await planes[0].directory.list()).length === 1, 'the directory');
  expect((await anchored()).map(({ peer }) => peer)).toEqual([keys[0]]);
  await expect(planes[0].call(1)).rejects.toThrow(/no address/);
});
