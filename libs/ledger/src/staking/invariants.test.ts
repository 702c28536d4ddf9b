import * as model from '@iroha-ts/model';
import fc from 'fast-check';
import { alice, bob, carol, mint, peer, registerPeer, rose, seeded } from '../chain.fixture.js';
import { parseHoldingKey, tables } from '../index.js';
import { unitsOf } from './pool.js';
import { bond, doubleProposal, stakeOf, startNpos, unbond } from './staking.fixture.js';

const coin = model.deriveAssetDefinitionId('coin#universal');
const stakers = [alice, bob, carol];
const anyPeer = fc.integer({ min: 0, max: 3 });

const step = fc.record({
  verb: fc.constantFrom(...'bond bond bond unbond unbond unbond leave join'.split(' ')),
  by: fc.constantFrom(...stakers),
  index: anyPeer,
  amount: fc.constantFrom('0', '1', '3', '7', '11', '1.37'),
});
const block = fc.record({
  steps: fc.array(step, { maxLength: 8, size: 'max' }),
  offence: fc.option(fc.record({ index: anyPeer, age: fc.nat(2) }), { freq: 2 }),
});
const history = fc.record({
  asset: fc.constantFrom(rose, coin),
  slash_fraction_bps: fc.constantFrom(1, 333, 3333, 10_000),
  blocks: fc.array(block, { minLength: 5, maxLength: 9 }),
});

function signed(chain, { verb, by, index, amount }) {
  if (verb === 'leave') return chain.transaction(alice, [model.unregisterPeer(peer(index).key)]);
  if (verb === 'join') return chain.transaction(alice, [registerPeer(index)]);
  return chain.transaction(by, [{ bond, unbond }[verb](index, amount)]);
}

const stored = (chain, table) =>
  [...chain.entries.values()]
    .filter((entry) => entry.table === table.id)
    .map(({ key, value }) => [key, table.decode(value)]);
const sum = (quantities) => String(quantities.reduce((total, it) => total + unitsOf(it), 0n));

function expectBooksToBalance(chain, asset) {
  const { total_quantity, spec } = chain.ledger.get(tables.definitions, asset);
  const pools = stored(chain, tables.pools);
  const held = [
    ...stored(chain, tables.balances).flatMap(([key, value]) => (key.includes(asset) ? value : [])),
    ...pools.map(([, pool]) => pool.quantity),
  ];
  expect(sum(held)).toBe(sum([total_quantity]));
  expect(held.every(({ scale }) => scale <= (spec.scale ?? model.MAX_SCALE))).toBe(true);

  const holdings = stored(chain, tables.holdings);
  for (const [key, pool] of pools) {
    const own = holdings.flatMap(([at, it]) => (parseHoldingKey(at).peer === key ? it : []));
    const bonded = own.map((it) => it.bonded_shares);
    const unbonding = own.flatMap((it) => it.unbonding.map(({ shares }) => shares));
    expect(sum(bonded)).toBe(sum([pool.bonded_shares]));
    expect(sum([...bonded, ...unbonding])).toBe(sum([pool.shares]));
  }
  const waiting = holdings.flatMap(([, it]) => it.unbonding);
  expect(stored(chain, tables.releases)).toHaveLength(waiting.length);
}

test('over any history supply is conserved, a restored ledger agrees, and custody empties', () => {
  const seen = new Set();
  fc.assert(
    fc.property(history, ({ asset, slash_fraction_bps, blocks }) => {
      const fields = { stake_asset: asset, slash_fraction_bps, epoch_length_blocks: 3 };
      const chain = startNpos([13, 17, 19, 23], fields, [
        model.registerAssetDefinition('coin#universal', { spec: { scale: 0 } }),
        ...stakers.map((id) => mint(id, '100', asset)),
      ]);
      const minted = chain.ledger.get(tables.definitions, asset).total_quantity;
      const burned = [];
      for (const { steps, offence } of blocks) {
        const { height } = chain.ledger.context;
        const evidence = offence
          ? [doubleProposal(chain, offence.index, height - offence.age)]
          : [];
        const transactions = steps.map((each) => signed(chain, each));
        const next = chain.block(transactions, { evidence });
        const copy = chain.restored();
        expect(copy.context).toEqual(chain.ledger.context);
        const { resultHash, events, nextContext } = chain.commit(next);
        expect(copy.execute(next).resultHash).toBe(resultHash);
        expect(nextContext.validators.every(({ key }) => nextContext.peers.includes(key))).toBe(
          true,
        );
        expectBooksToBalance(chain, asset);
        for (const { value } of events.events.map(({ event }) => event)) {
          seen.add(value.kind);
          if (value.kind === 'Slashed') burned.push(value.value.quantity);
        }
      }

      const exits = stakers.flatMap((id) =>
        [0, 1, 2, 3].map((index) => {
          const [bonded] = (stakeOf(chain, id, index) ?? '0').split(' ');
          return chain.transaction(id, [unbond(index, bonded)]);
        }),
      );
      chain.commit(chain.block(exits));
      while (stored(chain, tables.releases).length > 0) chain.commit();
      expect([stored(chain, tables.pools), stored(chain, tables.holdings)]).toEqual([[], []]);
      expectBooksToBalance(chain, asset);
      const { total_quantity } = chain.ledger.get(tables.definitions, asset);
      expect(sum([total_quantity, ...burned])).toBe(sum([minted]));
    }),
    { ...seeded, numRuns: 20 },
  );
  expect([...seen]).toEqual(
    expect.arrayContaining(['Bonded', 'Unbonded', 'Released', 'Slashed', 'EpochStarted', 'Added']),
  );
});
