import { once } from 'node:events';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import type { Writable } from 'node:stream';

const DATED_NAME = /^\d{8}T\d{9}Z\.backup(\.partial)?$/;

/** The file appears only once all of it is on disk. One that exists is never overwritten. */
export async function writeWhole<T>(
  file: string,
  write: (output: Writable) => Promise<T>,
): Promise<T> {
  if (fs.existsSync(file)) throw new Error(`${file} exists`);
  const draft = `${file}.partial`;
  // A draft that is there already would keep its own mode.
  fs.rmSync(draft, { force: true });
  const output = fs.createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true });
  await once(output, 'open');
  try {
    const result = await write(output);
    fs.renameSync(draft, file);
    const folder = fs.openSync(dirname(file), 'r');
    fs.fsyncSync(folder);
    fs.closeSync(folder);
    return result;
  } finally {
    output.destroy();
    fs.rmSync(draft, { force: true });
  }
}

/** A name in the folder that sorts by time. */
export function datedFile(folder: string): string {
  fs.mkdirSync(folder, { recursive: true });
  return join(folder, `${new Date().toISOString().replace(/[-:.]/g, '')}.backup`);
}

/** Deletes all but the newest `keep` dated backups, and what interrupted ones left before those. */
export function pruneFolder(folder: string, keep: number): void {
  const names = fs.readdirSync(folder).filter((name) => DATED_NAME.test(name));
  const whole = names.filter((name) => name.endsWith('.backup')).sort();
  const [oldestKept = ''] = whole.slice(-keep);
  for (const name of names) if (name < oldestKept) fs.rmSync(join(folder, name));
}
