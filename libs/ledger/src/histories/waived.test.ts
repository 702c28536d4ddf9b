// An executor's `allow` skips every rule, so no handler may rely on one.
import * as model from '@iroha-ts/model';
import { code } from '../programs/programs.fixture.js';
import * as t from '../town.fixture.js';
import { movesOf } from './moves.fixture.js';
import { orphansOf } from './orphans.fixture.js';
import { historyGenesis, randomFrom } from './start.fixture.js';

const HISTORIES = Number(process.env.HISTORIES ?? 2);
const SEEDS = Array.from({ length: HISTORIES }, (_, index) => index + 1);
const lenient = code('kotoage fn validate() { instruction_json(); allow(); }');

it.each(SEEDS)(
  'with all allowed, blocks run, orphan nothing and survive a restart (%i)',
  (seed) => {
    const town = t.startTown([...historyGenesis(), model.upgradeExecutor(lenient)]);
    const { next, someone } = movesOf(town, randomFrom(seed));
    let applied = 0;
    for (let count = 0; count < 30; count++) {
      // These two could put the executor out of action.
      const moves = Array.from({ length: 12 }, () => next()[1]).filter(
        ({ kind }) => kind !== 'SetParameter' && kind !== 'Upgrade',
      );
      const block = town.block(moves.map((move) => town.transaction(someone(), [move], t.PAYING)));
      const twin = town.restored().execute(block);
      const { resultHash, report } = town.commit(block);
      expect(resultHash).toBe(twin.resultHash);
      expect(orphansOf(town)).toEqual([]);
      applied += report.transactions.filter(({ rejection }) => rejection === null).length;
    }
    expect(applied).toBeGreaterThan(30);
  },
);
