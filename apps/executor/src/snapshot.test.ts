import { status } from '@grpc/grpc-js';
import { toHex } from '@iroha-ts/codec';
import { tables } from '@iroha-ts/ledger';
import { ChainContextFrame, listQuery, parseNumeric } from '@iroha-ts/model';
import { connectKura } from '@iroha-ts/platform';
import { startBackends } from '@iroha-ts/testing';
import { BOB, LongChain } from '@iroha-ts/testing/services';
import { executorPeer } from './peer.fixture.js';

let backends;
let at;
let kura;
let chain;
let running;

beforeAll(async () => {
  backends = await startBackends();
  chain = new LongChain();
  chain.extend();
});
afterAll(() => backends.stop());
beforeEach(async () => {
  at = await executorPeer(backends);
  kura = at.peer.client(connectKura, 'kura');
  at.startKura();
  await at.append(chain.at(1));
  running = await at.start();
  await at.readable(1);
});
afterEach(() => at.peer.stop());

const asText = (entries) =>
  entries.map(({ table, key, value }) => `${table} ${toHex(key)} ${toHex(value)}`);
const read = (reader, height, fields = {}) =>
  at.executor.readStateExport({ reader, height, maxCount: 0, maxBytes: 0, ...fields });
const context = async () =>
  ChainContextFrame.decode((await at.patiently(() => at.executor.getContext({}))).context);

test('exports one height in pages while blocks go on, to two readers at most', async () => {
  await at.append(chain.at(2));
  await at.readable(2);
  const open = (reader) => at.executor.openStateExport({ reader });
  for (const reader of ['a', 'b', 'a']) expect(await open(reader)).toEqual({ height: 2 });
  await expect(open('c')).rejects.toMatchObject({ status: status.RESOURCE_EXHAUSTED });
  await at.append(chain.at(3), chain.at(4));
  await at.readable(4);

  await expect(read('a', 4)).rejects.toMatchObject({ code: 'export_closed' });
  for (const [reader, limit, pageSize] of [
    ['a', { maxCount: 3 }, 3],
    ['b', { maxBytes: 1 }, 1],
  ]) {
    const entries = [];
    for (let page; !page?.last; entries.push(...page.entries)) {
      page = await read(reader, 2, { after: entries.at(-1), ...limit });
      expect(page.entries.length).toBeLessThanOrEqual(pageSize);
    }
    expect(asText(entries)).toEqual(asText(chain.entries(2)));
    await expect(read(reader, 2)).rejects.toMatchObject({ code: 'export_closed' });
  }

  expect(await open('c')).toEqual({ height: 4 });
  await backends.postgresServer.restart();
  await expect(at.patiently(() => read('c', 4))).rejects.toMatchObject({ code: 'export_closed' });
});

test('refuses entries that are not the certified state, and calls of a replaced attempt', async () => {
  const entries = chain.entries(9);
  const balance = entries.findIndex(({ table }) => table === tables.balances.id);
  const rich = { ...entries[balance], value: tables.balances.encode(parseNumeric('1000')) };
  for (const wrong of [
    entries.with(balance, rich),
    entries.toSpliced(balance, 1),
    [...entries, { ...rich, key: Buffer.from('extra') }],
    [...entries, { ...rich, key: Uint8Array.of(0xff) }],
    [...entries, { ...rich, key: new Uint8Array(5000) }],
    [...entries, { ...rich, table: 65_535 }],
    entries.with(0, { ...entries[0], value: Uint8Array.of(1, 2, 3) }),
    [],
  ]) {
    await expect(chain.stageState(at.executor, 'try', wrong)).rejects.toMatchObject({
      status: status.INVALID_ARGUMENT,
      code: 'bad_state',
    });
  }
  const stored = () => at.peer.sql()`select * from executor.state order by table_id, key`;
  const before = await stored();
  const later = entries.with(balance, { ...rich, value: rich.value.with(0, 2) });
  await expect(chain.stageState(at.executor, 'try', later)).rejects.toThrow(
    'an entry of balances has version 2; this release reads 1',
  );
  expect(await stored()).toEqual(before);
  await expect(at.executor.stageStateImport({ attempt: 'other', entries })).rejects.toMatchObject({
    code: 'attempt_replaced',
  });
  expect((await context()).height).toBe(2);
});

test('takes up a sealed state only once Kura has installed it, also across a restart', async () => {
  const install = await chain.stageBlocks(kura, 'first');
  await chain.stageState(at.executor, 'first');
  expect((await context()).height).toBe(2);
  await running.stop();
  await install();
  running = await at.start();
  expect(await context()).toEqual(chain.at(9).execution.nextContext);
  expect(await at.roses(BOB)).toBe('6');
  const within = [{ field: 'home', id: 'wonderland.universal' }];
  const pages = await at.ask(
    listQuery('accounts', { within }),
    listQuery('assets', { limit: 1, count: true }),
  );
  expect(pages.map(({ total }) => total)).toEqual([2, 2]);
  await expect(at.executor.beginStateImport({ attempt: 'late' })).rejects.toMatchObject({
    code: 'past_genesis',
  });

  await at.commit(chain.at(10));
  expect(await at.readable(10)).toMatchObject({
    genesisTimeMs: chain.at(1).commit.header.creation_time_ms,
    transactionsApplied: 1,
  });

  await running.stop();
  await at.peer.sql()`drop schema executor cascade`;
  await at.start();
  expect(await at.peer.waitsFor('executor', 'operator')).toMatch(/cannot be rebuilt.*begin at 5/);
  expect(await at.peer.metric('executor', 'executor_halted{reason="history_missing"}')).toBe(1);
});

test('halts, and does not pass for a chain at genesis, if the installed state was never sealed', async () => {
  await (
    await chain.stageBlocks(kura, 'first')
  )();
  await expect(context()).rejects.toMatchObject({ details: { reason: 'history_missing' } });
});
