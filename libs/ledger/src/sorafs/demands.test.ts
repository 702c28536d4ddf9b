import * as model from '@iroha-ts/model';
import { alice, bob, set } from '../chain.fixture.js';
import { act, contentOf, providerId, service, Storage } from './storage.fixture.js';

const challenge = ({ digest }, samples = 128) =>
  act('ChallengeProvider', { digest, provider_id: providerId(0), samples, reason: 'r' });
const largeContent = () => contentOf(3, { min_replicas: 1 }, 600_000);

/** The fixture's prover knows only content of one chunk. */
class Chunked extends Storage {
  proofOf(content, open) {
    const read = (index) => {
      const { offset, length } = content.plan.chunks[index];
      return Promise.resolve(content.bytes.subarray(offset, offset + length));
    };
    const prove = (leaves) => content.por.prove(leaves, read);
    return super.proofOf({ por: { commitment: content.por.commitment, prove } }, open);
  }
}

test("a pin's owner cannot keep a provider proving, and a manager is not held up", async () => {
  const [storage, content] = [new Chunked(1), await largeContent()];
  await storage.store(content, bob);
  for (let round = 0; round < 4; round++) {
    storage.must(bob, challenge(content));
    await storage.answer(0, content);
  }
  expect(storage.chain.run(bob, challenge(content, 16))).toMatchObject({
    code: 'limit_exceeded',
    message: expect.stringMatching(/again in 1\d\d s/),
  });
  storage.must(alice, challenge(content, 1));
  await storage.answer(0, content);
  const creation_time_ms = storage.chain.nextTimeMs + 160_000;
  storage.chain.commit(storage.chain.block([], { creation_time_ms }));
  storage.must(bob, challenge(content, 16));
});

test('a challenge asks for no more than one transaction can carry', async () => {
  const [storage, content] = [new Chunked(1), await largeContent()];
  storage.must(alice, set('Transaction', 'MaxTxBytes', 20_000));
  await storage.store(content);
  storage.must(alice, challenge(content));
  expect(await storage.answer(0, content)).toMatchObject({ status: 'Passed', samples: 3 });
});

test.each([
  [alice, bob],
  [bob, alice],
])(
  'a provider is not judged by a false tree that it has pinned itself (%#)',
  async (owner, liar) => {
    const [storage, content, junk] = [new Storage(), await contentOf(3), await contentOf(5)];
    storage.must(liar, model.registerPin(content.manifest, junk));
    await storage.complete(0, { ...junk, digest: content.digest }, liar);
    storage.must(owner, content.register);
    for (const index of [0, 1]) await storage.complete(index, content, owner);
    storage.must(service(1), challenge(content));
    expect(await storage.answer(0, junk)).toMatchObject({ owner, status: 'Failed' });
  },
);
