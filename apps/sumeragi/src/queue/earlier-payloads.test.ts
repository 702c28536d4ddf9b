import { Admission } from '@iroha-ts/contracts';
import { hashToBytes } from '@iroha-ts/crypto';
import { DEFAULT_PARAMETERS } from '@iroha-ts/model';
import { Registry } from 'prom-client';
import { BlockChecker } from '../agreement/block-checker.js';
import { hashOf, queued } from '../context.fixture.js';
import { Admissions } from './admission.js';
import { EarlierPayloads } from './earlier-payloads.js';
import { Intake } from './intake.js';
import { TransactionQueue } from './transaction-queue.js';

const times = { creationTimeMs: Date.now(), expiresAtMs: Date.now() + 600_000 };
const [old, fresh] = [queued('old', times), queued('fresh', times)];

/** A peer that has just started on a chain which holds `old`. Its load ends at `finish`. */
function starting() {
  let finish;
  const services = {
    forEachLivePayload: async (visit) => {
      await new Promise((resolve) => (finish = resolve));
      visit(old.payloadDigest, old.expiresAtMs);
    },
    committedHashes: jest.fn(async () => new Map([[old.payloadDigest, old.hash]])),
  };
  const limits = { capacity: 9, capacityPerUser: 9, capacityBytes: 1e6, maxWaitMs: 0 };
  const queue = new TransactionQueue(limits, 0);
  const earlier = new EarlierPayloads(queue.committed, services);
  const chain = {
    context: { parameters: DEFAULT_PARAMETERS },
    isOpen: () => true,
    followKura: async () => {},
  };
  const loaded = earlier.load();
  const intake = new Intake(queue, earlier, chain);
  return { services, chain, intake, finish: () => (finish(), loaded) };
}

function submit(intake, entries) {
  const journal = { maxEnvelopeBytes: 1e6, hasRoom: () => true, append: async () => {} };
  const parts = [journal, { spread() {} }, { record: async () => {} }];
  return new Admissions(intake, ...parts, 600_000, new Registry()).submit(
    entries.map((entry) => ({
      ...entry,
      hash: hashToBytes(entry.hash),
      payloadDigest: hashToBytes(entry.payloadDigest),
    })),
  );
}

function checkBlockWithOld(chain, intake) {
  const { hash, payloadDigest: payload_digest, expiresAtMs: expires_at_ms } = old;
  const report = { transactions: [{ hash, payload_digest, expires_at_ms }] };
  chain.execute = async () => ({ kind: 'executed', report });
  const block = { header: { height: 5 }, body: { transactions: [], sections: [] } };
  return new BlockChecker(chain, intake).check({ hash: hashOf('block'), block });
}

test.each([
  ['while the payloads load, by asking Kura', false],
  ['once they have loaded, with no question', true],
])("a client's replay is refused %s", async (_, isLoaded) => {
  const { intake, services, finish } = starting();
  if (isLoaded) await finish();
  expect(await submit(intake, [old, fresh])).toEqual([
    Admission.ADMISSION_ALREADY_COMMITTED,
    Admission.ADMISSION_ACCEPTED,
  ]);
  expect(services.committedHashes).toHaveBeenCalledTimes(isLoaded ? 0 : 1);
});

test('gossip is not queued while they load', () => {
  expect(starting().intake.offer(old.envelope)).toBe('refused');
});

test('a block with a replay is invalid while they load', async () => {
  const { chain, intake } = starting();
  expect(await checkBlockWithOld(chain, intake)).toEqual({
    kind: 'invalid',
    reason: `the payload of ${old.hash} is in an earlier block`,
  });
});

test('a block that commits while Kura is asked is not taken for a replay of itself', async () => {
  const { chain, intake, services } = starting();
  services.committedHashes.mockImplementation(async () => {
    chain.isOpen = () => false;
    return new Map([[old.payloadDigest, old.hash]]);
  });
  expect(await checkBlockWithOld(chain, intake)).toBeUndefined();
});

test.each([
  ['Kura is asked', false],
  ['the payloads have loaded', true],
])('nor is one that the process before appended late, when %s', async (_, isLoaded) => {
  const { chain, intake, finish } = starting();
  if (isLoaded) await finish();
  chain.followKura = async () => {
    chain.isOpen = () => false;
  };
  expect(await checkBlockWithOld(chain, intake)).toBeUndefined();
});
