// Random histories of every instruction. HISTORIES sets how many, for a longer run.
import { toHex } from '@iroha-ts/codec';
import * as model from '@iroha-ts/model';
import fc from 'fast-check';
import { bob, crypto, rose, seeded } from '../chain.fixture.js';
import { parseBalanceKey, tables } from '../index.js';
import * as t from '../town.fixture.js';
import { assetName, Auditor, units } from './auditor.fixture.js';
import { movesOf } from './moves.fixture.js';
import { indexLines, orphansOf } from './orphans.fixture.js';
import { historyGenesis, randomFrom } from './start.fixture.js';

const HISTORIES = Number(process.env.HISTORIES ?? 5);
const BLOCKS = 50;
const TABLES = new Map(Object.values(tables).map((table) => [table.id, table]));
const FEE_EVENTS = ['FeePaid', 'Created', 'TotalQuantityChanged'];
const FAILING = [model.grantRole('no-such-role', bob)];

function randomTransactions(town, { next, someone }, random) {
  return Array.from({ length: 1 + random(12) }, () => {
    const [entitled, instruction] = next();
    const rest = random(8) === 0 ? [next()[1]] : [];
    return town.transaction(
      random(6) === 0 ? someone() : entitled,
      [instruction, ...rest],
      t.PAYING,
    );
  });
}

/** The root if each rejected transaction had paid the same fee, and then failed at once. */
function rootWithoutRejected(town, transactions, { report, events }) {
  const stripped = transactions.map((transaction, index) => {
    if (report.transactions[index].rejection === null) return transaction;
    const left = events.events.filter((each) => each.transaction === index);
    expect(left.filter(({ event }) => !FEE_EVENTS.includes(event.value.kind))).toEqual([]);
    return town.transaction(
      transaction.payload.authority,
      FAILING,
      left.length > 0 ? t.PAYING : {},
    );
  });
  return town.ledger.execute(town.block(stripped)).result.state_root;
}

function checkFunds(town, auditor) {
  const sums = new Map();
  const add = (id, quantity) => sums.set(id, (sums.get(id) ?? 0n) + units(quantity));
  const stored = town.rows(tables.balances).map(([key, quantity]) => {
    const { accountKey, definition, scope } = parseBalanceKey(key);
    const account = town.ledger.get(tables.accounts, accountKey)?.id ?? accountKey;
    add(definition, quantity);
    return `${assetName({ account, definition, scope })} ${units(quantity)}`;
  });
  // The auditor holds no balance that is zero or negative.
  expect(stored.sort()).toEqual([...auditor.balances].map((pair) => pair.join(' ')).sort());
  for (const { quantity } of town.values(tables.pools)) add(rose, quantity);
  const totals = town.values(tables.definitions);
  expect(totals.map(({ id }) => `${sums.get(id) ?? 0n}`)).toEqual(
    totals.map((each) => `${units(each.total_quantity)}`),
  );
  for (const { custody, asset_definition, amount, closed_at_ms } of town.values(tables.escrows)) {
    const held = auditor.balances.get(assetName(model.assetIdOf(asset_definition, custody)));
    expect(`${held}`).toBe(`${closed_at_ms === null ? units(amount) : undefined}`);
  }
}

const effectOf = ({ resultHash, events, changes }) => ({
  resultHash,
  events: toHex(model.BlockEventsFrame.encode(events)),
  changes: changes
    .map(({ table, key, value }) => `${table} ${key} ${value && toHex(value)}`)
    .join(),
});

function restoredInAnyOrder(town, random) {
  const ranked = [...town.entries.values()].map((entry) => [random(1e9), entry]);
  const twin = town.restored(ranked.sort(([a], [b]) => a - b).map(([, entry]) => entry));
  expect(indexLines(twin)).toBe(indexLines(town.ledger));
  return twin;
}

it('over any history, funds add up, only the entitled move them, and nothing is orphaned', () => {
  const applied = new Map(t.INSTRUCTION_NAMES.map((name) => [name, 0]));
  const seen = new Set();
  const check = (seed) => {
    const [town, random, auditor] = [
      t.startTown(historyGenesis()),
      randomFrom(seed),
      new Auditor(),
    ];
    const follow = ([{ body }, { events }]) => {
      const senders = body.transactions.map(
        (bytes) => model.decodeNativeTransaction(bytes, crypto).payload.authority,
      );
      auditor.follow(senders, events.events);
    };
    town.history.forEach(follow);
    const moves = movesOf(town, random);
    let twin;
    for (let count = 0; count < BLOCKS; count++) {
      if (count % 10 === 0) twin = restoredInAnyOrder(town, random);
      const transactions = randomTransactions(town, moves, random);
      const block = town.block(transactions);
      const copy = twin.execute(block);
      twin.commit(copy);
      expect(rootWithoutRejected(town, transactions, copy)).toBe(copy.result.state_root);
      const execution = town.commit(block);
      expect(effectOf(copy)).toEqual(effectOf(execution));

      follow([block, execution]);
      checkFunds(town, auditor);
      expect(orphansOf(town)).toEqual([]);
      model.BlockEventsFrame.decode(model.BlockEventsFrame.encode(execution.events));
      for (const { table, value } of execution.changes) if (value) TABLES.get(table).decode(value);

      for (const { event } of execution.events.events) seen.add(event.value.kind);
      transactions.forEach(({ payload }, index) => {
        const { rejection } = execution.report.transactions[index];
        if (rejection) seen.add(rejection.instruction > 0 ? 'undone' : rejection.code);
        else
          for (const name of payload.executable.value.map(t.nameOf))
            applied.set(name, applied.get(name) + 1);
      });
    }
    if (auditor.delegated > 0) seen.add('delegated');
  };
  const property = fc.property(fc.noShrink(fc.noBias(fc.nat())), check);
  fc.assert(property, { ...seeded, numRuns: HISTORIES });

  // Guards the generator. Any new token or instruction changes every history, so a rare case may
  // need a few more of them.
  const wanted =
    'undone delegated not_permitted in_use fee_unpaid FeePaid Completed Executed Released';
  const missing = () => [
    ...[...applied].filter(([, count]) => count < 3),
    ...wanted.split(' ').filter((each) => !seen.has(each)),
  ];
  for (let extra = 1; extra <= 2 * HISTORIES && missing().length > 0; extra++) {
    fc.assert(property, { seed: seeded.seed + extra, numRuns: 1 });
  }
  expect(missing()).toEqual([]);
});
