import { connect } from 'nats';
import postgres from 'postgres';
import { startBackends } from './backends.js';

let backends;

beforeAll(async () => {
  backends = await startBackends();
});
afterAll(() => backends?.stop());

async function query(url, text) {
  const sql = postgres(url, { max: 1 });
  try {
    return [...(await sql.unsafe(text))];
  } finally {
    await sql.end();
  }
}

async function withNats({ url, user, password }, action) {
  const connection = await connect({ servers: url, user, pass: password });
  try {
    return await action(connection, await connection.jetstreamManager());
  } finally {
    await connection.close();
  }
}

test('Postgres syncs its commits and keeps them through SIGKILL', async () => {
  const url = backends.postgresUrl;
  await query(url, 'create table kept as select 7 as n');
  await backends.postgresServer.restart();
  expect(
    await query(
      url,
      `select n, current_setting('fsync') as fsync, current_setting('listen_addresses') as host
       from kept`,
    ),
  ).toEqual([{ n: 7, fsync: 'on', host: '127.0.0.1' }]);
});

test("a role cannot open another tenant's database", async () => {
  const own = await backends.createDatabase();
  expect(await query(own, 'select 1 as n')).toEqual([{ n: 1 }]);
  const foreign = own.replace(/\/\w+$/, '/test0');
  await expect(query(foreign, 'select 1')).rejects.toThrow(/permission denied/);
});

test('NATS keeps a 15 MiB message through SIGKILL, and shows it to no other account', async () => {
  await withNats(backends.nats, async (connection, manager) => {
    await manager.streams.add({ name: 'kept', subjects: ['kept'] });
    await connection.jetstream().publish('kept', new Uint8Array(15 << 20), { timeout: 30_000 });
  });
  await backends.natsServer.restart();
  const counts = (_, manager) =>
    manager.streams
      .list()
      .next()
      .then((streams) => streams.map((stream) => stream.state.messages));
  expect(await withNats(backends.nats, counts)).toEqual([1]);
  expect(await withNats(backends.createNatsAccount(), counts)).toEqual([]);
});
