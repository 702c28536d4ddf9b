import { performance } from 'node:perf_hooks';

const SAMPLE_MS = 250;

let sample = performance.eventLoopUtilization();
let sampledAtMs = performance.now();
let busyShare = 0;

/**
 * How long a batch should wait for company: little in an idle process, where latency matters, and
 * up to `busyMs` in a busy one, where each call and message takes time from the blocks.
 */
export function lingerMs(idleMs: number, busyMs: number): number {
  if (performance.now() - sampledAtMs >= SAMPLE_MS) {
    const current = performance.eventLoopUtilization();
    busyShare = performance.eventLoopUtilization(current, sample).utilization || 0;
    sample = current;
    sampledAtMs = performance.now();
  }
  return idleMs + (busyMs - idleMs) * busyShare * busyShare;
}
