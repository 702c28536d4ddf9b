import { setPriority } from 'node:os';
import { parentPort } from 'node:worker_threads';
import { CodecError } from '@iroha-ts/codec';
import { DaError } from '@iroha-ts/da';
import { type JobCall, type JobOutcome, JOBS } from './jobs.js';

/** Smaller ones may be Node's shared pool, which cannot be handed over. */
const LEAST_MOVED_BYTES = 128 * 1024;
/** A quarter of a contested core: consensus comes first, and blobs still move. */
const NICENESS = 5;

/** The large buffers in a result, which are handed over so that the main thread copies nothing. */
function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer.byteLength >= LEAST_MOVED_BYTES) found.add(value.buffer as ArrayBuffer);
  } else if (typeof value === 'object' && value !== null) {
    for (const part of Object.values(value)) buffersIn(part, found);
  }
  return found;
}

async function outcomeOf({ id, name, parameters }: JobCall): Promise<JobOutcome> {
  try {
    const job = JOBS[name] as (...given: readonly unknown[]) => unknown;
    return { id, result: await job(...parameters) };
  } catch (error) {
    const { message } = error as Error;
    if (error instanceof DaError) return { id, failure: { code: error.code, message } };
    const isBadBody = error instanceof CodecError && name === 'readRequest';
    return { id, failure: { code: isBadBody ? 'invalid_body' : undefined, message } };
  }
}

// On Linux a priority belongs to one thread, and to those that it starts, such as KZG's.
if (process.platform === 'linux') {
  try {
    setPriority(NICENESS);
  } catch {
    // The process already runs at a lower one.
  }
}

parentPort?.on('message', (call: JobCall) => {
  void outcomeOf(call).then((outcome) => parentPort?.postMessage(outcome, [...buffersIn(outcome)]));
});
