import { HandshakeBudget } from './handshake-budget.js';

beforeEach(() => jest.spyOn(performance, 'now').mockReturnValue(0));
afterEach(() => jest.restoreAllMocks());

const flood = (budget, host) =>
  Array.from({ length: 1000 }, (_, port) => budget.take(`${host}:${port}`)).filter(Boolean).length;

test('one host cannot use up the handshakes of another', () => {
  const budget = new HandshakeBudget();
  expect(flood(budget, '127.0.0.2')).toBe(64);
  expect(budget.take('127.0.0.3:1')).toBe(true);
});

test('many hosts cannot shut out one that has proved a key', () => {
  const budget = new HandshakeBudget();
  budget.noteProved('127.0.1.1:5');
  for (let host = 1; host <= 20; host += 1) flood(budget, `127.0.0.${host}`);
  expect([budget.take('127.0.1.2:1'), budget.take('127.0.1.1:6')]).toEqual([false, true]);
});
