import { once } from 'node:events';
import { connect, createServer } from 'node:tls';
import { waitFor } from '@iroha-ts/testing';
import { hashOf, peerSigner } from '../context.fixture.js';
import { dial } from './dial.js';
import { FRAME_BYTES } from './framing.js';
import { greetListener } from './handshake.js';
import { identityOf, startNode } from './node.fixture.js';
import { createTlsIdentity } from './tls-identity.js';

const members = ['a', 'b', 'c'];
let cleanups;
beforeEach(() => (cleanups = []));
afterEach(() => Promise.all(cleanups.map((cleanup) => cleanup())));

async function node(name, options = {}) {
  const started = await startNode(name, { members, ...options });
  cleanups.push(started.stop);
  return started;
}

/** Dials by hand, so that the test chooses every byte after the handshake. */
async function dialAs(identity, target, address = target.address) {
  const { stream, fingerprint } = await dial(address, new AbortController().signal);
  cleanups.push(() => stream.close(new Error('done')));
  await greetListener(stream, identity, target.key, fingerprint);
  return stream;
}

async function endOf(stream) {
  for (;;) await stream.read();
}

test('linked peers exchange small and large messages, and sample their clocks', async () => {
  const a = await node('a');
  const b = await node('b', { trusted: [a] });
  await a.linkedWith(b);
  const received = [];
  b.links.on('Transactions', (from, [bytes]) => received.push([from, bytes.length]));
  for (const size of [1, 17 * FRAME_BYTES, 2]) {
    a.links.send('everyone', { kind: 'Transactions', value: [new Uint8Array(size)] });
  }
  await waitFor(() => received.length === 3, 'the messages');
  expect(received).toEqual([1, 17 * FRAME_BYTES, 2].map((size) => [a.key, size]));
  const sample = await waitFor(() => a.links.clocks.estimate().peers[0], 'a clock sample');
  expect(Math.abs(sample.last.offsetMs)).toBeLessThanOrEqual(sample.last.rttMs / 2 + 2);
});

test('peers that only know a third find each other by their adverts', async () => {
  const a = await node('a');
  const b = await node('b', { trusted: [a] });
  const c = await node('c', { trusted: [a] });
  expect(await b.linkedWith(c)).toBe(true);
});

test('a stranger is dropped and counted, and gets in once it is registered', async () => {
  const a = await node('a');
  const d = await node('d', { trusted: [a] });
  await a.drops('stranger');
  expect([a.links.keys(), d.links.keys()]).toEqual([[], []]);
  a.memberKeys.push(d.key);
  await a.linkedWith(d);
});

test('an allowed observer links, and an unregistered peer is let go although it is trusted', async () => {
  const b = await node('b');
  const c = await node('c');
  const a = await node('a', { trusted: [b, c], observers: ['o'] });
  const observer = await node('o', { trusted: [a] });
  await Promise.all([b, c, observer].map(a.linkedWith));
  a.memberKeys = [a.key, b.key];
  await waitFor(() => !a.links.has(c.key), 'the link to end');
  expect(a.links.keys().sort()).toEqual([b.key, observer.key].sort());
});

test("a member's key without its secret is refused", async () => {
  const a = await node('a');
  const signer = {
    publicKey: peerSigner('b').publicKey,
    sign: (bytes) => peerSigner('d').sign(bytes),
  };
  await expect(endOf(await dialAs(identityOf('b', { signer }), a))).rejects.toThrow('no proof');
  await a.drops('bad_proof');
  expect(a.links.keys()).toEqual([]);
});

test('a relay that decrypts the stream cannot pass the handshake on', async () => {
  const a = await node('a');
  const { privateKeyPem: key, certificatePem: cert } = await createTlsIdentity();
  const relay = createServer({ key, cert, ALPNProtocols: ['h2'] }, (inbound) => {
    const outbound = connect({ ...a.address, rejectUnauthorized: false, ALPNProtocols: ['h2'] });
    inbound.pipe(outbound).pipe(inbound);
    for (const socket of [inbound, outbound]) socket.on('error', () => {});
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  cleanups.push(() => relay.close());
  const address = { host: '127.0.0.1', port: relay.address().port };
  await expect(dialAs(identityOf('b'), a, address)).rejects.toMatchObject({ fault: 'bad_proof' });
  expect(a.links.keys()).toEqual([]);
});

test.each([
  ['malformed', 'an unknown message', Buffer.from([4, 0, 0, 0, 255, 0, 0, 0])],
  ['oversized', 'a message past the limit', Buffer.from([255, 255, 255, 255])],
  ['oversized', 'a frame past the limit', Buffer.alloc(2 * FRAME_BYTES)],
])('a link is dropped as %s for %s', async (reason, _name, value) => {
  const a = await node('a');
  const stream = await dialAs(identityOf('b'), a);
  stream.write({ $case: 'messages', value });
  await expect(endOf(stream)).rejects.toThrow();
  await a.drops(reason);
  await waitFor(() => a.links.keys().length === 0, 'the link to end');
});

test('a peer on another genesis is told so, and does not unsettle the others', async () => {
  const a = await node('a');
  const b = await node('b', { trusted: [a] });
  const other = hashOf('other genesis');
  const c = await node('c', { trusted: [a, b], identity: { genesisHash: other } });
  const again = await node('a', { trusted: [b, c] });
  expect(await waitFor(() => c.outvoted[0], 'the verdict')).toBe(
    `its genesis is ${hashOf('genesis')}, and this peer's is ${other}`,
  );
  await again.drops('wrong_network');
  expect(again.outvoted).toEqual([]);
  expect(c.links.keys()).toEqual([]);
});
