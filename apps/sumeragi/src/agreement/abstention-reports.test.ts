import { AbstentionReports } from './abstention-reports.js';

let nowMs;
beforeEach(() => jest.spyOn(performance, 'now').mockImplementation(() => nowMs));
afterEach(() => jest.restoreAllMocks());

/** A validator without a record. `ping` gives what the core is told as a result. */
function wiped({ height = 1, validatorCount, contacts, overrideHeight }) {
  nowMs = 0;
  const linked = new Map();
  const fed = [];
  const ignore = () => {};
  const status = {
    height: height + 1,
    isValidator: true,
    validatorCount,
    abstention: { kind: 'awaiting_reports' },
  };
  let onPing;
  new AbstentionReports(
    {
      context: { readiness: { add: ignore }, log: { info: ignore, warn: ignore } },
      core: { needsReports: true, status: () => status },
      driver: { feed: ({ kind, from }) => fed.push(from ? `${kind} ${from}` : kind) },
      chain: { height, context: { validators: Array(validatorCount) }, onHeight: ignore },
      links: { on: (_kind, handler) => (onPing = handler) },
      heights: { holders: (least) => [...linked.keys()].filter((key) => linked.get(key) >= least) },
    },
    { contacts, overrideHeight },
  ).update();
  const ping = (from, claimed) => {
    linked.set(from, claimed);
    onPing(from, { height: claimed });
    return fed.splice(0);
  };
  return { ping, linked, atStart: fed.splice(0) };
}

test('a lone founder is exempt only once every peer that it names has claimed genesis', () => {
  const { ping, atStart } = wiped({ validatorCount: 1, contacts: ['p', 'q'] });
  expect(atStart).toEqual([]);
  expect(ping('q', 1)).not.toContain('override');
  expect(ping('p', 1)).toContain('override');
});

test('a claim to be further on still warns a founder after its link has gone', () => {
  const { ping, linked } = wiped({ validatorCount: 1, contacts: ['p', 'q'], overrideHeight: 2 });
  ping('p', 1000);
  linked.delete('p');
  nowMs = 3_600_000;
  expect(ping('q', 1)).not.toContain('override');
});

test('reports of genesis wait a minute for one dissenter, and for ever for two', () => {
  const { ping } = wiped({ validatorCount: 4, contacts: ['a', 'b', 'c'] });
  ping('a', 50);
  expect(ping('b', 1)).toEqual([]);
  nowMs = 61_000;
  expect(ping('b', 1)).toEqual(['report b']);
  expect(ping('c', 50)).toEqual([]);
});

test("the operator's override needs its own height, a peer's word, and nobody further on", () => {
  const options = { height: 7, validatorCount: 2, contacts: ['p'], overrideHeight: 8 };
  expect(wiped(options).atStart).toEqual([]);
  expect(wiped(options).ping('p', 7)).toContain('override');
  expect(wiped({ ...options, overrideHeight: 3 }).ping('p', 7)).not.toContain('override');
  const behind = wiped(options);
  behind.ping('p', 90);
  nowMs = 3_600_000;
  expect(behind.ping('p', 90)).toEqual([]);
});
