import { startNetwork } from '@iroha-ts/testing';
import postgres from 'postgres';
import {
  editSettings,
  LONG_MS,
  pay,
  peerFile,
  peerSettings,
  spawnIrohad,
} from './network.fixture.js';

jest.setTimeout(LONG_MS);

let network;
beforeAll(async () => (network = await startNetwork({ validators: 1 })));
afterAll(() => network?.stop());

const verify = () => spawnIrohad(['verify', '--config', peerFile(network, 0)]).exited;

async function damage(statement) {
  const sql = postgres(peerSettings(network, 0).postgres.url);
  await sql.unsafe(statement).finally(() => sql.end());
}

test('passes the chain of a running peer', async () => {
  for (let count = 0; count < 3; count += 1) await pay(network);
  const { state_root } = await network.client().block(4);
  expect(await verify()).toEqual({
    code: 0,
    stdout: expect.stringMatching(`^ok: replayed blocks 1 to 4, .*${state_root}.*at height 4\n$`),
    stderr: expect.stringContaining('checked block 1 of 4'),
  });
});

test('names a corrupted state row of a stopped peer, with no private key', async () => {
  await network.localnet('stop', 'peer0');
  editSettings(network, 0, (settings) => delete settings.private_key);
  await damage(`
    update executor.state set value = (select min(value::text) from executor.state where table_id = 10)::bytea
    where table_id = 10`);
  expect(await verify()).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(
      /^bad at height 4: the executor's stored state is corrupt: .*root.*\n$/,
    ),
  });
});

test('names the first corrupted block', async () => {
  await damage(`
    update kura.blocks set body = set_byte(body, 99, get_byte(body, 99) # 1) where height >= 3`);
  expect(await verify()).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^bad at height 3: its body does not decode.*\n$/),
  });
});

test('gives no verdict on a later schema, or without Postgres', async () => {
  await damage(`insert into kura.migrations (version, name) values (999, 'later')`);
  expect(await verify()).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('version 999'),
  });
  await network.localnet('stop', 'postgres');
  expect(await verify()).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(/^irohad: cannot verify: Postgres does not answer.*\n$/),
  });
});
