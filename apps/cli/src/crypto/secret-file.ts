import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { CliError } from '../terminal/cli-error.js';
import { fileFailure } from '../terminal/input-file.js';
import { streams } from '../terminal/streams.js';

const OWNER_ONLY = 0o600;

/** Writes a key for its owner alone. It never replaces other content, which may be another key. */
export function writeSecretFile(path: string, text: string): void {
  writePrivately(path, text, (file) => {
    const old = fs.readFileSync(file, 'utf8');
    if (old === '' || old === text) return;
    throw new Error('it exists, and may hold another key; remove it first');
  });
}

/** Writes a token for its owner alone, in place of any earlier file. */
export function writeTokenFile(path: string, content: string | Uint8Array): void {
  writePrivately(path, content, () => undefined);
}

/** Call it before printing a secret: a shell's `>` makes a file that everyone may read. */
export function protectStandardOutput(): void {
  const { fd } = streams().stdout as { fd?: number };
  if (fd === undefined) return;
  const status = fs.fstatSync(fd);
  if (status.isFile() && status.uid === process.getuid?.()) fs.fchmodSync(fd, OWNER_ONLY);
}

/** The file is always a new one, since whoever has the old one open could go on reading it. */
function writePrivately(
  path: string,
  content: string | Uint8Array,
  checkOld: (file: string) => void,
): void {
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    // A device or a pipe cannot be replaced.
    if (existing && !existing.isFile()) {
      fs.writeFileSync(path, content);
      return;
    }
    if (existing) checkOld(path);
    else fs.mkdirSync(dirname(path), { recursive: true });
    replace(existing ? fs.realpathSync(path) : path, content);
  } catch (error) {
    throw new CliError('bad_file', `cannot write ${path}: ${fileFailure(error)}`);
  }
}

function replace(file: string, content: string | Uint8Array): void {
  const draft = `${file}.${randomUUID()}.partial`;
  try {
    fs.writeFileSync(draft, content, { mode: OWNER_ONLY, flag: 'wx', flush: true });
    fs.renameSync(draft, file);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}
