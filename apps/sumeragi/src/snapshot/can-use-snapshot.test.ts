import { connectNats } from '@iroha-ts/platform';
import { startBackends } from '@iroha-ts/testing';
import { TestPeer } from '@iroha-ts/testing/services';
import { openContext, peerSigner, queued } from '../context.fixture.js';
import { Journal } from '../queue/journal.js';
import { canUseSnapshot } from './can-use-snapshot.js';

let backends;
let peer;
beforeAll(async () => {
  backends = await startBackends();
  peer = await TestPeer.create(backends);
});
afterAll(async () => {
  await peer.stop();
  await backends.stop();
});

test('a snapshot needs a trusted peer, and a journal with no accepted transaction', async () => {
  const { context } = await openContext(peer);
  const journal = new Journal(await connectNats(context, peer.document.nats), async () => {});
  const trusted = [peerSigner('other').publicKey];
  expect(await canUseSnapshot(context, [], journal)).toBe(false);
  expect(await canUseSnapshot(context, trusted, journal)).toBe(true);
  expect(await canUseSnapshot(context, trusted, journal)).toBe(true);
  await journal.append(queued('accepted'));
  expect(await canUseSnapshot(context, trusted, journal)).toBe(false);
});
