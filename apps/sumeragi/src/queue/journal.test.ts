import { bytes, defineFrame, vec } from '@iroha-ts/codec';
import { Subjects } from '@iroha-ts/contracts';
import { FatalError } from '@iroha-ts/platform';
import { startBackends, waitFor } from '@iroha-ts/testing';
import { connect } from 'nats';
import { queued } from '../context.fixture.js';
import { Journal } from './journal.js';

let backends;
let nats;
beforeAll(async () => (backends = await startBackends()));
afterAll(() => backends.stop());
beforeEach(async () => {
  const { url, user, password } = backends.createNatsAccount();
  nats = await connect({
    servers: url,
    user,
    pass: password,
    maxReconnectAttempts: -1,
    reconnectTimeWait: 50,
  });
});
afterEach(() => nats.close());

async function takeOver(checkFence = async () => {}) {
  const journal = new Journal(nats, checkFence);
  const held = [];
  for await (const { envelopes } of journal.takeOver())
    held.push(...envelopes.map((bytes) => Buffer.from(bytes).toString()));
  return { journal, held };
}

test('what was appended survives a SIGKILL of NATS, in order', async () => {
  const { journal } = await takeOver();
  await Promise.all([journal.append(queued(1)), journal.append(queued(2))]);
  await journal.append(queued(3));
  await backends.natsServer.restart();
  const { held } = await waitFor(() => takeOver(), 'NATS to return');
  expect(held).toEqual(['envelope of 1', 'envelope of 2', 'envelope of 3']);
});

test("a later release's journal is refused, and nothing is added to it", async () => {
  await takeOver();
  const later = defineFrame('iroha_ts::v2::JournalBatch', vec(bytes), 'compact').encode([]);
  const { seq, stream } = await nats.jetstream().publish(Subjects.queueJournal, later);
  await expect(takeOver()).rejects.toThrow('has the format of a later release');
  const { streams } = await nats.jetstreamManager();
  expect((await streams.info(stream)).state).toMatchObject({ messages: 2, last_seq: seq });
});

test('trimming keeps everything from the oldest queued transaction on', async () => {
  const { journal } = await takeOver();
  const transactions = [queued(1), queued(2), queued(3)];
  for (const transaction of transactions) await journal.append(transaction);
  await journal.trim([transactions[1], queued('gossiped')]);
  const second = await takeOver();
  expect(second.held).toEqual(['envelope of 2', 'envelope of 3']);
  await second.journal.trim([]);
  expect((await takeOver()).held).toEqual([]);
});

test('a replaced process can no longer get a transaction accepted', async () => {
  let replaced = false;
  const old = await takeOver(async () => {
    if (replaced) throw new FatalError('fenced', 'replaced');
  });
  await old.journal.append(queued('before'));
  replaced = true;
  const successor = await takeOver();
  await expect(old.journal.append(queued('after'))).rejects.toMatchObject({
    code: 'service_unavailable',
  });
  await expect(old.journal.append(queued('again'))).rejects.toMatchObject({
    code: 'service_unavailable',
  });
  await old.journal.trim([]);
  await successor.journal.append(queued('new'));
  expect((await takeOver()).held).toEqual(['envelope of before', 'envelope of new']);
});

test('a stream that was deleted is made again', async () => {
  const { journal } = await takeOver();
  await (await nats.jetstreamManager()).streams.delete('IROHA_QUEUE');
  await expect(journal.append(queued(1))).rejects.toMatchObject({ details: { service: 'nats' } });
  await journal.append(queued(2));
  expect((await takeOver()).held).toEqual(['envelope of 2']);
});

test('an envelope of the largest size fits', async () => {
  const { journal } = await takeOver();
  const large = queued(1, { envelope: Buffer.alloc(journal.maxEnvelopeBytes, 'x') });
  await Promise.all([journal.append(large), journal.append(queued(2))]);
  expect((await takeOver()).held.map((text) => text.length)).toEqual([
    journal.maxEnvelopeBytes,
    13,
  ]);
});
