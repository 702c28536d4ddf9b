import { ClockSamples } from './clock-samples.js';

test('one wild clock does not move the estimate, and a slow sample gives way to a quick one', () => {
  const clocks = new ClockSamples();
  clocks.add('a', { offsetMs: 10, rttMs: 2 });
  clocks.add('a', { offsetMs: 400, rttMs: 900 });
  clocks.add('b', { offsetMs: 14, rttMs: 4 });
  clocks.add('c', { offsetMs: -1e9, rttMs: 2 });
  const { offsetMs, confidenceMs, peers, rtt } = clocks.estimate();
  expect([offsetMs, confidenceMs]).toEqual([10, 5]);
  expect(peers[0]).toEqual({ peer: 'a', last: { offsetMs: 400, rttMs: 900 }, count: 2 });
  expect(rtt).toMatchObject({ count: 4, sumMs: 908 });
  expect(rtt.buckets.slice(0, 3).map(({ count }) => count)).toEqual([0, 2, 3]);
});

test('a peer that has left gives no sample', () => {
  const clocks = new ClockSamples();
  clocks.add('a', { offsetMs: 10, rttMs: 2 });
  clocks.forget('a');
  expect(clocks.estimate()).toMatchObject({ peers: [], offsetMs: 0, confidenceMs: 0 });
});
