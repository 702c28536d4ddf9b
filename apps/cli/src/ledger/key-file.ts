import { decodeText, fromHex, isJsonObject, parseJsonFile } from '@iroha-ts/codec';
import { parsePrivateKey, PrivateKey } from '@iroha-ts/crypto';
import { CliError, reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';
import { parseClientConfig } from './client-config.js';

/** A client.toml, the output of `kagami keys --json`, the key alone, or an Ed25519 seed in hex. */
export async function readKeyFile(flag: string, path: string): Promise<PrivateKey> {
  const bytes = await readInputFile(path);
  return reading(`${flag} ${path}`, () => privateKeyIn(bytes));
}

export function privateKeyIn(bytes: Uint8Array): PrivateKey {
  const text = decodeText(bytes).trim();
  if (/^[0-9a-f]{64}$/i.test(text)) return new PrivateKey('ed25519', fromHex(text));
  const isToml = !isJson(text) && text.includes('=');
  return isToml ? parseClientConfig(bytes).client.privateKey : parsePrivateKey(keyTextIn(text));
}

function isJson(text: string): boolean {
  return /^\s*[{/]/.test(text);
}

/** The `private_key` of a JSON file, or else the file's own text. */
export function keyTextIn(text: string): string {
  if (!isJson(text)) return text;
  const json = parseJsonFile(text);
  const key = isJsonObject(json) ? json.private_key : undefined;
  if (typeof key === 'string') return key;
  throw new CliError('bad_file', 'it has no private_key');
}
