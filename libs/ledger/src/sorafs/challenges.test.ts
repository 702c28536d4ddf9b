import * as model from '@iroha-ts/model';
import fc from 'fast-check';
import { alice, peer, seeded } from '../chain.fixture.js';
import { orderIdOf, tables } from '../index.js';
import { act, contentOf, providerId, service, Storage } from './storage.fixture.js';

let content, junk;
beforeAll(async () => {
  [content, junk] = [await contentOf(3), await contentOf(5)];
});

const challenge = (index, digest = content.digest) =>
  act('ChallengeProvider', { digest, provider_id: providerId(index), samples: 48, reason: 'r' });

async function stored(peers = 3, settings = {}) {
  const storage = new Storage(peers, settings);
  await storage.store(content);
  return storage;
}

test("a seed is never drawn from a block of the provider's own peer", async () => {
  const storage = await stored();
  const { chain } = storage;
  const byPeer = (index, transactions) =>
    [0, 1, 2]
      .map((view) => chain.block(transactions, { view }))
      .find(({ header }) => header.proposer === peer(index).key);
  chain.commit(byPeer(0, [chain.transaction(alice, [challenge(0)])]));
  expect(storage.open()).toMatchObject([{ seed: null, deadline_ms: null }]);
  expect(storage.dueMs).toBe(chain.tip.header.creation_time_ms + 1);
  chain.commit(byPeer(1, []));
  expect(storage.open()[0].seed).toMatch(/^[0-9a-f]{64}$/);
});

test('a claim without the content makes no replica', async () => {
  const storage = new Storage();
  storage.must(alice, content.register);
  const claim = act('CompleteReplicationOrder', { digest: content.digest, owner: alice });
  storage.must(service(1), claim);
  expect(await storage.answer(1, junk)).toMatchObject({
    status: 'Failed',
    failure: 'the proof does not match the tree',
  });
  expect(storage.pin(content)).toMatchObject({ status: 'Pending', replicas: [] });
  expect(storage.all(tables.orders)).toEqual([]);
});

test('a true proof of other leaves fails, and nobody answers for another', async () => {
  const storage = await stored(2, { challenge_samples: 2 });
  storage.must(service(1), challenge(0));
  const open = storage.challengeOf(0);
  expect(open.samples).toBe(2);
  const answer = (proof) => act('AnswerChallenge', { challenge_id: open.id, proof });
  const { samples } = await storage.proofOf(content, open);
  expect(storage.chain.outcome(service(1), answer({ samples }))).toBe('not_found');
  storage.must(service(0), answer({ samples: samples.toReversed() }));
  expect(storage.chain.eventNames).toContain('Sorafs.ChallengeFailed');
  expect(storage.chain.outcome(service(0), answer({ samples }))).toBe('invalid_state');
  await storage.complete(0, content);
  expect(storage.chain.run(service(1), challenge(0)).message).toMatch('less than 30000 ms ago');
});

test('a failed replica is repaired in place once, and then moves', async () => {
  const storage = await stored();
  const spare = [1, 2].find((index) => !storage.holders(content).includes(index));
  storage.must(alice, challenge(0));
  await storage.answer(0, null);
  expect(storage.holders(content)).not.toContain(0);
  expect(storage.ordered()).toMatchObject([{ provider_id: providerId(0) }]);
  storage.must(
    service(0),
    act('CompleteReplicationOrder', { digest: content.digest, owner: alice }),
  );
  await storage.answer(0, junk);
  expect(storage.ordered()).toMatchObject([{ provider_id: providerId(spare) }]);
  expect(storage.provider(0)).toMatchObject({ used_bytes: 0, failed_challenges: 2 });
});

test('a silent provider loses all its replicas, and can come back', async () => {
  const storage = await stored();
  await storage.store(junk);
  storage.must(alice, challenge(0));
  storage.catchUp();
  storage.wait();
  storage.catchUp();
  expect(storage.provider(0)).toMatchObject({ status: 'Lost', used_bytes: 0 });
  await storage.fill(junk);
  expect(storage.holders(junk)).toEqual([1, 2]);
  storage.declare(0);
  await storage.complete(0, content);
  expect([storage.holders(content).length, storage.ordered()]).toEqual([2, []]);
});

test('an order that is not filled goes to another, and its provider is suspended', async () => {
  const storage = new Storage();
  storage.must(alice, content.register);
  await storage.complete(0, content);
  const late = storage.indexOf(storage.ordered()[0].provider_id);
  storage.wait();
  expect(storage.provider(late).status).toBe('Suspended');
  expect(storage.ordered()).toMatchObject([{ provider_id: providerId(3 - late) }]);
});

test('an unregistered peer takes its provider with it, and new room is offered', async () => {
  const storage = await stored();
  const spare = [1, 2].find((index) => !storage.holders(content).includes(index));
  storage.declare(spare, 10);
  storage.must(alice, model.unregisterPeer(peer(0).key));
  expect([storage.provider(0), storage.ordered()]).toEqual([undefined, []]);
  storage.declare(spare);
  await storage.fill(content);
  expect(storage.holders(content)).toEqual([1, 2]);
});

test('scheduled challenges come in rounds, hours apart, and their history is bounded', async () => {
  const storage = await stored(2);
  for (let round = 0; round < 20; round++) {
    expect(storage.dueMs % (6 * 3_600_000)).toBe(0);
    storage.wait();
    storage.catchUp();
    expect(storage.open().map(({ reason }) => reason)).toEqual(['scheduled', 'scheduled']);
    for (const index of [0, 1]) await storage.answer(index, content);
  }
  expect(storage.all(tables.challenges)).toHaveLength(34);
});

test('more work than one block takes is finished by those that follow', async () => {
  const storage = new Storage(1, { upload_window_ms: 1000 });
  const seeds = Array.from({ length: 70 }, (_, at) => at + 1);
  const contents = await Promise.all(seeds.map((seed) => contentOf(seed, {}, 2)));
  storage.must(alice, ...contents.map(({ register }) => register));
  const retired = () => storage.all(tables.pins).filter(({ retirement }) => retirement).length;
  storage.wait();
  expect(retired()).toBe(64);
  storage.catchUp();
  expect([retired(), storage.dueMs]).toEqual([70, null]);
});

test('whatever providers and owners do, the books agree', async () => {
  const contents = [content, junk];
  const step = fc.tuple(fc.nat(11), fc.nat(2), fc.nat(1));
  const check = async (steps) => {
    const storage = await stored();
    const { chain } = storage;
    for (const [move, index, which] of steps) {
      const { digest, register } = contents[which];
      const pin = { digest, owner: alice };
      const open = storage.open().find((it) => it.provider_id === providerId(index) && it.seed);
      const truth = contents.find((it) => it.digest === open?.digest);
      if (move === 0) chain.run(alice, register);
      else if (move === 1) chain.run(alice, act('RetirePinManifest', { ...pin, reason: null }));
      else if (move === 2) chain.run(alice, challenge(index, digest));
      else if (move === 3) storage.wait();
      else if (move === 4)
        chain.run(
          service(index),
          act('RegisterCapacityDeclaration', { capacity_bytes: 30_000 << which }),
        );
      else if (move === 5)
        chain.run(
          service(index),
          act('ReportLostReplica', { order_id: orderIdOf(pin, providerId(index)) }),
        );
      else if (!open) chain.run(service(index), act('CompleteReplicationOrder', pin));
      else {
        const proof = move === 6 ? null : await storage.proofOf(truth, open);
        storage.must(service(index), act('AnswerChallenge', { challenge_id: open.id, proof }));
      }
      expectBooksToAgree(storage);
    }
    expect(chain.restored().context).toEqual(chain.ledger.context);
  };
  const steps = fc.array(step, { minLength: 60, maxLength: 60 });
  await fc.assert(fc.asyncProperty(fc.noShrink(fc.noBias(steps)), check), {
    ...seeded,
    numRuns: 6,
  });
}, 60_000);

function expectBooksToAgree(storage) {
  const orders = storage.all(tables.orders);
  const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
  for (const { id, used_bytes } of storage.all(tables.providers)) {
    expect(used_bytes).toBe(sum(orders.map((it) => (it.provider_id === id ? it.bytes : 0))));
  }
  const pins = storage.all(tables.pins);
  for (const { digest, replicas, min_replicas, retirement } of pins) {
    const own = orders.filter((it) => it.digest === digest);
    const proven = own.filter(({ status }) => status === 'Stored');
    expect(replicas).toEqual(proven.map(({ provider_id }) => provider_id).sort());
    expect(retirement ? own.length : replicas.length).toBeLessThanOrEqual(
      retirement ? 0 : min_replicas,
    );
  }
  const named = orders.flatMap(({ open_challenge }) => open_challenge ?? []);
  expect(new Set(named)).toEqual(new Set(storage.open().map(({ id }) => id)));
  expect(sum(storage.all(tables.quotas).map(({ used_bytes }) => used_bytes))).toBe(
    sum(pins.map((pin) => (pin.retirement ? 0 : pin.car_size * pin.min_replicas))),
  );
}
