import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

const TAIL_BYTES = 16_384;
const MAX_LINE_LENGTH = 400;
const FAILURE = /error|fatal|panic|\[FTL]|"level":[56]0/i;

/** The end of a log, leaving out what it held before `offset`. */
export function readLogTail(path: string, offset: number): string {
  const file = openSync(path, 'r');
  try {
    const { size } = fstatSync(file);
    const tail = Buffer.alloc(TAIL_BYTES);
    const length = readSync(file, tail, 0, TAIL_BYTES, Math.max(offset, size - TAIL_BYTES));
    return tail.toString('utf8', 0, length);
  } finally {
    closeSync(file);
  }
}

function messageOf(line: string): string {
  try {
    const { msg, err } = JSON.parse(line) as { msg?: string; err?: { message?: string } };
    return [...new Set([msg, err?.message])].filter(Boolean).join(': ') || line;
  } catch {
    return line;
  }
}

/** The line of a process's output that most likely says why it ended. */
export function lastWords(output: string): string {
  const lines = output
    .split('\n')
    .filter((line) => /^\S/.test(line) && !line.startsWith('Node.js v'));
  const last = lines.at(-1) ?? 'it wrote nothing';
  // A service that refuses to start ends its JSON log with one plain line.
  const isRefusal = /^iroha[\w-]*: /.test(last);
  const line = isRefusal ? last : (lines.findLast((each) => FAILURE.test(each)) ?? last);
  return messageOf(line).replace(/\s+/g, ' ').slice(0, MAX_LINE_LENGTH);
}
