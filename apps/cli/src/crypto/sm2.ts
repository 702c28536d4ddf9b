import { decodeText, equalBytes, fromHex, printJson } from '@iroha-ts/codec';
import { generatePrivateKey, joinSm2Key, PrivateKey, privateKeyFromSeed } from '@iroha-ts/crypto';
import { CliError, reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';
import { distidOf } from './distid.js';
import { protectStandardOutput, writeSecretFile } from './secret-file.js';
import { inventoryOf, type Sm2Inventory, snippetOf } from './sm2-inventory.js';
import { readPrivatePem, readPublicPem } from './sm2-pem.js';

interface Flags {
  readonly distid?: string;
  readonly quiet?: boolean;
  readonly output?: string;
  readonly seedHex?: string;
  readonly privateKeyHex?: string;
  readonly privateKeyFile?: string;
  readonly privateKeyPem?: string;
  readonly privateKeyPemFile?: string;
  readonly publicKeyPem?: string;
  readonly publicKeyPemFile?: string;
  readonly snippetOutput?: string;
  readonly emitJson?: boolean;
}

/** Its complaint does not repeat the text, which is a secret. */
function secretHex(text: string): Uint8Array {
  const [, hex] = /^(?:0x)?((?:[0-9a-f]{2})+)$/i.exec(text.trim()) ?? [];
  if (hex === undefined) throw new CliError('bad_argument', 'expected pairs of hex digits');
  return fromHex(hex);
}

async function textOf(file: string | undefined): Promise<string | undefined> {
  if (file === undefined) return undefined;
  const bytes = await readInputFile(file);
  return reading(file, () => decodeText(bytes));
}

async function givenKey(flags: Flags): Promise<PrivateKey> {
  const id = distidOf(flags);
  const sources = [
    ['--private-key-hex', flags.privateKeyHex, secretHex],
    ['--private-key-file', await textOf(flags.privateKeyFile), secretHex],
    ['--private-key-pem', flags.privateKeyPem, readPrivatePem],
    ['--private-key-pem-file', await textOf(flags.privateKeyPemFile), readPrivatePem],
  ] as const;
  const [source, other] = sources.filter(([, text]) => text !== undefined);
  if (source === undefined || other !== undefined) {
    const names = sources.map(([name]) => name).join(', ');
    throw new CliError('bad_argument', `give exactly one of ${names}`);
  }
  const [flag, text = '', read] = source;
  return reading(flag, () => new PrivateKey('sm2', joinSm2Key(id, read(text))));
}

const jsonOf = (inventory: Sm2Inventory): string => `${printJson(inventory, { indent: 2 })}\n`;

/** `-` names standard output, even for a quiet command. */
function emit(text: string, file: string | undefined, isQuiet = false): void {
  if (file !== undefined && file !== '-') writeSecretFile(file, text);
  if (file !== '-' && isQuiet) return;
  protectStandardOutput();
  process.stdout.write(text);
}

export function keygen(flags: Flags): Promise<void> {
  const { seedHex, output, quiet } = flags;
  if (quiet && output === undefined) {
    throw new CliError('bad_argument', '--quiet needs --output, or the new key would be lost');
  }
  const id = distidOf(flags);
  const key =
    seedHex === undefined
      ? generatePrivateKey('sm2', id)
      : privateKeyFromSeed(
          'sm2',
          reading('--seed-hex', () => secretHex(seedHex)),
          id,
        );
  emit(jsonOf(inventoryOf(key)), output, quiet);
  return Promise.resolve();
}

export async function importKey(flags: Flags): Promise<void> {
  const inventory = inventoryOf(await givenKey(flags));
  const pem = flags.publicKeyPem ?? (await textOf(flags.publicKeyPemFile));
  if (pem !== undefined) {
    const point = reading('the public key', () => readPublicPem(pem));
    const forms = [inventory.public_key_sec1_hex, inventory.public_key_sec1_compressed_hex];
    if (!forms.some((hex) => equalBytes(fromHex(hex), point))) {
      throw new CliError('bad_argument', 'the public key does not belong to the private key');
    }
  }
  emit(jsonOf(inventory), flags.output, flags.quiet);
}

export async function exportKey(flags: Flags): Promise<void> {
  const inventory = inventoryOf(await givenKey(flags));
  emit(snippetOf(inventory), flags.snippetOutput, flags.quiet);
  if (flags.emitJson) emit(jsonOf(inventory), undefined);
}
