import { compareUtf8, decodeScale, encodeScale, fromJson, toJson } from '@iroha-ts/codec';
import { portableCrypto as crypto } from '@iroha-ts/crypto';
import { sampler } from '../wire/arbitrary.fixture.js';
import * as v2 from '../wire/index.js';
import { comparePositions } from './order.js';
import { matchingItems, MAX_PREDICATE_COST, planQuery } from './plan.js';
import { coveringLookUps } from './predicate.js';
import { encodeQueryResponse } from './query-bytes.js';
import { httpStatusOf, QueryFailure } from './query-failure.js';

const context = v2.JSON_CONTEXT;
const key = (digit: string) => `ed0120${digit.repeat(64)}`;
const account = (id: string, metadata = {}) => fromJson(v2.Account, { id, metadata }, context);
const accounts = [
  account(`${key('B')}@wonderland`, { rank: 9 }),
  account(`${key('C')}@garden`),
  account(`e70121${'0'.repeat(66)}@wonderland`, { rank: 10 }),
  account(`${key('A')}@wonderland`, { rank: 9 }),
];

const parse = (filter, params = {}) =>
  fromJson(v2.QueryWithParams, { query: { FindAccounts: filter }, params }, context);
const found = (filter, params = {}) =>
  matchingItems(planQuery(parse(filter, params), crypto), accounts).map((item) =>
    accounts.indexOf(item),
  );
const domainName = (atom) => ({ Atom: { Id: { Domain: { Name: { Atom: atom } } } } });
const idIs = (id: string) => ({ Atom: { Id: { Atom: { Equals: id } } } });
const rank = (atom) => ({ Metadata: { Key: { key: 'rank', projection: { Atom: atom } } } });

function failure(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof QueryFailure) {
      return [httpStatusOf(error.fail), toJson(v2.ValidationFail, error.fail, context)];
    }
    throw error;
  }
  throw new Error('the query succeeded');
}

describe('a query', () => {
  it.each([
    [{ And: [] }, [1, 3, 0, 2]],
    [{ Or: [] }, []],
    [domainName({ Contains: 'rde' }), [1]],
    [{ Not: domainName({ StartsWith: 'wonder' }) }, [1]],
    [{ And: [domainName({ EndsWith: 'land' }), { Atom: rank({ Equals: 9 }) }] }, [3, 0]],
    [{ Not: { Atom: rank({ Equals: 9 }) } }, [1, 2]],
    [{ Or: [idIs(`${key('B')}@elsewhere`), domainName({ Equals: 'garden' })] }, [1, 0]],
  ])('filters, and orders by id (%#)', (predicate, expected) => {
    expect(found({ predicate })).toEqual(expected);
  });

  it('sorts by the text of a metadata value, with ties by id and the rest last', () => {
    expect(found({}, { sorting: { sort_by_metadata_key: 'rank' } })).toEqual([2, 3, 0, 1]);
  });

  it('resumes after a position, whatever was added before it', () => {
    const plan = planQuery(parse({}), crypto);
    const more = [...accounts, account(`${key('0')}@abbey`)];
    expect(matchingItems(plan, more, plan.position(accounts[3]))).toEqual([
      accounts[0],
      accounts[2],
    ]);
  });

  it('gives a column for each selector, even with no items', () => {
    const selector = [{ Id: { Domain: { Atom: null } } }, rank(null)];
    const { select } = planQuery(parse({ selector }), crypto);
    expect(select([accounts[2]])).toEqual([
      { kind: 'DomainId', value: ['wonderland'] },
      { kind: 'Json', value: ['10'] },
    ]);
    expect(select([]).map(({ kind }) => kind)).toEqual(['DomainId', 'Json']);
    expect(failure(() => select(accounts))).toEqual([
      404,
      { QueryFailed: { Find: { MetadataKey: 'rank' } } },
    ]);
  });

  it('is refused past its limits', () => {
    const wide = (count: number) => ({ predicate: { Or: Array(count).fill({ And: [] }) } });
    expect(found(wide(MAX_PREDICATE_COST - 1))).toHaveLength(4);
    expect(failure(() => found(wide(MAX_PREDICATE_COST)))).toEqual([422, 'TooComplex']);
    expect(failure(() => found({ selector: Array(17).fill('Atom') }))).toEqual([422, 'TooComplex']);
    expect(failure(() => found({}, { fetch_size: { fetch_size: 10_001 } }))).toEqual([
      400,
      { QueryFailed: 'FetchSizeTooBig' },
    ]);
  });

  it('fails with Conversion for a quantity past 96 bits', () => {
    const batch = { tuple: [{ kind: 'Numeric', value: [{ mantissa: 2n ** 96n, scale: 0 }] }] };
    const response = {
      kind: 'Iterable',
      value: { batch, remaining_items: 0n, continue_cursor: null },
    };
    expect(failure(() => encodeQueryResponse(response))).toEqual([
      400,
      { QueryFailed: { Conversion: expect.stringContaining('96 bits') } },
    ]);
  });

  it('names the look-ups that cover its predicate', () => {
    const lookUps = (predicate) =>
      coveringLookUps(parse({ predicate }).query.value.predicate, ({ path, value }) =>
        path === 'Id.Domain.Name' ? value : undefined,
      );
    const [a, b] = [domainName({ Equals: 'a' }), domainName({ Equals: 'b' })];
    const other = domainName({ Contains: 'a' });
    expect(lookUps({ And: [other, { Or: [a, b] }] })).toEqual(['a', 'b']);
    expect(lookUps({ Or: [] })).toEqual([]);
    for (const scan of [{ Or: [a, other] }, { Not: a }, { And: [] }])
      expect(lookUps(scan)).toBeUndefined();
  });

  it('of any kind runs on its items, and what it selects can be encoded', () => {
    const sample = sampler(4);
    const kinds = new Set();
    for (let run = 0; run < 400; run++) {
      const query = sample(v2.QueryBox);
      const plan = planQuery({ query, params: v2.DEFAULT_PARAMS }, crypto);
      const { name } = v2.QUERY_SUBJECTS[query.kind];
      const items = [1, 2].map(() => sample(v2.catalog().types.get(name)));
      expect(matchingItems(plan, items).length).toBeLessThanOrEqual(2);
      try {
        for (const column of plan.select(items)) {
          const bytes = encodeScale(v2.QueryOutputBatchBox, column);
          expect(decodeScale(v2.QueryOutputBatchBox, bytes)).toEqual(column);
          kinds.add(query.kind);
        }
      } catch (error) {
        if (error.fail?.value.kind !== 'Find') throw error;
      }
    }
    expect(kinds.size).toBe(16);
  });

  it('orders assets as Iroha 2 orders their ids', () => {
    const sample = sampler(5);
    const query = fromJson(v2.QueryWithParams, { query: { FindAssets: {} } }, context);
    const { position } = planQuery(query, crypto);
    for (let run = 0; run < 200; run++) {
      const [left, right] = [sample(v2.Asset), sample(v2.Asset)];
      const order = comparePositions(position(left), position(right));
      const expected =
        v2.compareAccountIds(left.id.account, right.id.account) ||
        compareUtf8(left.id.definition.domain, right.id.definition.domain) ||
        compareUtf8(left.id.definition.name, right.id.definition.name);
      expect(Math.sign(order)).toBe(Math.sign(expected));
    }
  });
});
