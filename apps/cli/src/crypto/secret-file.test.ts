import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { keys } from '../kagami/keys.js';
import { readKeyFile } from '../ledger/key-file.js';
import { withStreams } from '../terminal/streams.js';
import { writeSecretFile, writeTokenFile } from './secret-file.js';

let dir;
let file;
const modeOf = (path) => fs.statSync(path).mode & 0o777;

beforeEach(() => {
  dir = fs.mkdtempSync(join(tmpdir(), 'iroha-secret-'));
  file = join(dir, 'secret');
});
afterEach(() => fs.rmSync(dir, { recursive: true }));

test.each([
  ['a key in an empty file', writeSecretFile, ''],
  ['a token in place of another', writeTokenFile, 'old'],
])('%s is never in the file that others could open', (_, write, old) => {
  fs.writeFileSync(file, old, { mode: 0o644 });
  const openedEarlier = fs.openSync(file, 'r');
  write(file, 'new');
  expect([fs.readFileSync(file, 'utf8'), modeOf(file)]).toEqual(['new', 0o600]);
  expect(fs.readFileSync(openedEarlier, 'utf8')).toBe(old);
  expect(fs.readdirSync(dir)).toEqual(['secret']);
  fs.closeSync(openedEarlier);
});

test('a key never replaces another', () => {
  writeSecretFile(file, 'first');
  expect(() => writeSecretFile(file, 'second')).toThrow('may hold another key');
  expect(fs.readFileSync(file, 'utf8')).toBe('first');
});

test('`kagami keys --out-file` keeps the private key off the screen', async () => {
  let shown = '';
  const stdout = { write: (text) => (shown += text) };
  withStreams({ stdout }, () => keys({ outFile: file, json: true }));
  expect(Object.keys(JSON.parse(shown))).toEqual(['algorithm', 'public_key']);
  expect([(await readKeyFile('key', file)).algorithm, modeOf(file)]).toEqual(['ed25519', 0o600]);
});

test("`kagami keys > file` closes the shell's file to others before it writes", () => {
  const fd = fs.openSync(file, 'w', 0o644);
  const modes = [];
  withStreams({ stdout: { fd, write: () => modes.push(modeOf(file)) } }, () => keys({}));
  fs.closeSync(fd);
  expect(new Set(modes)).toEqual(new Set([0o600]));
});
