import { MAX_BINDING_BYTES, type SecretEnvelope } from '@iroha-ts/model';
import { readSecretEnvelope } from '@iroha-ts/soracloud';
import { CliError, reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';

/** A plaintext is the file's bytes as they are. No error shows any of them. */
export async function readSecretFile(file: string): Promise<Uint8Array | SecretEnvelope> {
  const bytes = await readInputFile(file);
  const source = file === '-' ? 'standard input' : file;
  const envelope = reading(source, () => readSecretEnvelope(bytes));
  if (envelope !== undefined) return envelope;
  if (bytes.length === 0) throw new CliError('bad_file', `${source} is empty`);
  if (bytes.length <= MAX_BINDING_BYTES) return bytes;
  const message = `${source} has ${bytes.length} bytes, and a secret at most ${MAX_BINDING_BYTES}`;
  throw new CliError('bad_file', message);
}

export async function readPlainSecret(file: string): Promise<Uint8Array> {
  const secret = await readSecretFile(file);
  if (!('ciphertext' in secret)) return secret;
  throw new CliError('bad_file', `${file} is an envelope, which only secret-set takes`);
}
