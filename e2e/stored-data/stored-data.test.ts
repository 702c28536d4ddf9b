// Opens what each format version stored. docs/compatibility.md says what to do when this fails.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tables } from '@iroha-ts/ledger';
import { keeper, PAYING } from '@iroha-ts/ledger/fixtures';
import * as model from '@iroha-ts/model';
import { SCHEMA_VERSIONS } from '@iroha-ts/platform';
import { describeSandboxed, waitFor } from '@iroha-ts/testing';
import { balanceOf, getJson, LONG_MS, transfer } from '../network.fixture.js';
import * as archive from './archive.fixture.js';
import { askReplica } from './ask-replica.fixture.js';
import { emptyTables, everyKind, kindsIn } from './coverage.fixture.js';
import { dumpDatabase, withDatabase } from './dump.fixture.js';
import { laterReleaseCases } from './later-release.fixture.js';

const { databaseUrl, irohad } = archive;
const PATIENT = { timeoutMs: 90_000, intervalMs: 250 };
const versions = archive.storedVersions();

jest.setTimeout(LONG_MS);

test("the newest stored data has this release's schemas", () => {
  expect(archive.factsOf(versions.at(-1)).schemas).toEqual(SCHEMA_VERSIONS);
});

describe.each(versions)('what format version %i stored', (version) => {
  const facts = archive.factsOf(version);
  const isNewest = version === versions.at(-1);
  let network;

  beforeAll(async () => {
    network = await archive.copyNetwork(version);
    await archive.loadPeer(network, version, 0);
  });
  afterAll(() => network?.stop());

  test('is in files that the local Postgres reads', () => {
    const major = readFileSync(join(network.dir, 'postgres/data/PG_VERSION'), 'utf8');
    expect(major.trim()).toBe(facts.postgres);
  });

  if (isNewest) {
    test('has every kind of record', async () => {
      const held = new Set(await kindsIn(databaseUrl(network, 0)));
      const names = new Map(Object.values(tables).map(({ id, name }) => [`table ${id}`, name]));
      const missing = everyKind().filter((kind) => !held.has(kind));
      expect(missing.map((kind) => names.get(kind) ?? kind)).toEqual([]);
      expect(emptyTables(await dumpDatabase(databaseUrl(network, 0)))).toEqual([]);
    });
  }

  test('is restored from its backup, by migrations that have not changed', async () => {
    const restore = irohad(network, 1, 'restore', '--file', archive.backupOf(version));
    expect(await restore.exited).toMatchObject({ code: 0 });
    const [stored, restored] = await Promise.all(
      [0, 1].map(async (peer) =>
        (await dumpDatabase(databaseUrl(network, peer))).filter(
          (statement) => !/^insert into (\w+\.migrations|sumeragi\.safety) /.test(statement),
        ),
      ),
    );
    expect(restored).toEqual(stored);
    const schemas = Object.keys(facts.schemas).join();
    await withDatabase(databaseUrl(network, 1), (sql) =>
      sql.unsafe(`drop schema ${schemas} cascade`),
    );
  });

  test('gives the answers that it gave', async () => {
    // With no Sumeragi, no block is made for what has come due since.
    const reading = irohad(network, 0, '--services', 'kura,executor,torii');
    try {
      await waitFor(() => network.client().list('domains'), 'the state', PATIENT);
      for (const [path, answer] of Object.entries(facts.answers)) {
        expect({ [path]: await getJson(network, 0, path) }).toMatchObject({ [path]: answer });
      }
    } finally {
      await reading.kill();
    }
  });

  test('is replayed from genesis to the same root', async () => {
    const { stdout, stderr } = await irohad(network, 0, 'verify').exited;
    const { height, state_root } = facts;
    expect(stdout || stderr).toMatch(
      new RegExp(`^ok: replayed blocks 1 to ${height}, .* ${state_root}; .* at height ${height}`),
    );
  });

  describe('once its network is up', () => {
    beforeAll(async () => {
      await archive.loadPeer(network, version, 1);
      await network.localnet('up', '--detach');
    });

    test('is extended, also on the peer that started from a snapshot', async () => {
      const alice = network.client();
      const spend = [{ asset_definition: network.rose, quantity: model.parseNumeric('2') }];
      const mandate = { spend, escrows: [] };
      const buy = model.callContract(facts.sale, 'buy', { payload: '{"amount":1}', mandate });
      const { block_height } = await alice.execute(
        [transfer(network, '7', network.alice, keeper), buy],
        {
          ...PAYING,
          gasLimit: 200_000,
        },
      );
      expect(block_height).toBeGreaterThan(facts.height);
      for (const height of [facts.height, block_height]) {
        const block = await waitFor(() => network.client(1).block(height), 'a block', PATIENT);
        expect(block.state_root).toBe((await alice.block(height)).state_root);
      }
      await waitFor(async () => (await balanceOf(network, 1, keeper)) === '7', 'roses', PATIENT);
      await waitFor(async () => !(await alice.find('triggers', 'overdue')), 'a schedule', PATIENT);
    });

    test('gives a final status to what it had accepted and not committed', async () => {
      for (const hash of facts.expired) {
        expect(await network.client().waitForFinalStatus(hash)).toMatchObject({ kind: 'Expired' });
      }
    });

    test("serves its planes' bytes", async () => {
      const page = await fetch(network.toriiUrl() + facts.page.path);
      expect(await page.text()).toBe(facts.page.text);
      const blob = await network.client().da.payload(facts.blob.ticket);
      expect(Buffer.from(blob).toString()).toBe(facts.blob.text);
    });

    describeSandboxed('its hosted service', () => {
      test('runs again, with its secret and its volume', async () => {
        const text = await waitFor(() => askReplica(network), 'the replica', PATIENT);
        expect(text).toBe(facts.hosted);
      });
    });
  });

  if (isNewest) laterReleaseCases(() => network);
});
