import { existsSync } from 'node:fs';
import { decodeText, quote, separatedTomlNumber } from '@iroha-ts/codec';
import type { ClientOptions } from '@iroha-ts/client';
import { parsePrivateKeyOf, parsePublicKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { type DomainId, parseDomainId, UNIVERSAL_DATASPACE } from '@iroha-ts/model';
import { parse, TomlError } from 'smol-toml';
import { CliError, reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';
import { TomlTable } from './toml-table.js';

export interface ClientConfig {
  readonly client: ClientOptions;
  /** The home of the accounts that this client registers. */
  readonly domain: DomainId | undefined;
}

const DEFAULT_FILES = ['client.toml', 'localnet/client.toml'];
/** Iroha's own client reads these, for route versions and services that no command here uses. */
const UNUSED_KEYS = [
  'torii_api_version',
  'torii_api_min_proof_version',
  'connect',
  'sorafs',
  'soracloud',
];
/** The longest that a timer can run. */
const MAX_TIMEOUT_MS = 2_000_000_000;

function parseToml(text: string): Record<string, unknown> {
  const separated = separatedTomlNumber(text);
  if (separated)
    throw new CliError('bad_configuration', `line ${separated.line}: ${separated.hint}`);
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The lines after the first quote the file, which holds a private key.
    const reason = error.message.split('\n', 1).join('');
    throw new CliError(
      'bad_configuration',
      `line ${error.line}, column ${error.column}: ${reason}`,
    );
  }
}

/** Older files name a domain without its dataspace. */
function parseHome(text: string): DomainId {
  return parseDomainId(text.includes('.') ? text : `${text}.${UNIVERSAL_DATASPACE}`);
}

export function parseClientConfig(bytes: Uint8Array): ClientConfig {
  const root = new TomlTable(parseToml(decodeText(bytes)));
  root.allowOnly(
    'chain',
    'torii_url',
    'torii_request_timeout_ms',
    'basic_auth',
    'account',
    'transaction',
    ...UNUSED_KEYS,
  );
  const account = root.table('account');
  account.allowOnly('domain', 'public_key', 'private_key', 'chain_discriminant');
  const transaction = root.table('transaction');
  transaction.allowOnly('time_to_live_ms', 'status_timeout_ms', 'nonce');
  const auth = root.table('basic_auth');
  auth.allowOnly('web_login', 'password');

  const stated = account.has('public_key')
    ? account.parsed('public_key', parsePublicKey)
    : undefined;
  const privateKey = account.parsed('private_key', (text) => parsePrivateKeyOf(stated, text));
  const { publicKey } = nativeCrypto.signer(privateKey);
  if (stated !== undefined && stated !== publicKey) {
    const message = `account.public_key does not belong to account.private_key, whose public key is ${quote(publicKey, 200)}`;
    throw new CliError('bad_configuration', message);
  }
  return {
    domain: account.has('domain') ? account.parsed('domain', parseHome) : undefined,
    client: {
      chain: root.text('chain').trim(),
      toriiUrl: root.text('torii_url').trim(),
      requestTimeoutMs: root.integer('torii_request_timeout_ms', 1, MAX_TIMEOUT_MS),
      basicAuth:
        auth.has('web_login') || auth.has('password')
          ? { login: auth.text('web_login'), password: auth.text('password') }
          : undefined,
      privateKey,
      chainDiscriminant: account.integer('chain_discriminant', 0, 65_535),
      timeToLiveMs: transaction.integer('time_to_live_ms', 1, Number.MAX_SAFE_INTEGER),
      statusTimeoutMs: transaction.integer('status_timeout_ms', 1, MAX_TIMEOUT_MS),
      nonce: transaction.boolean('nonce'),
      crypto: nativeCrypto,
    },
  };
}

/** The file that `--config` names, or else the first default that exists. */
export function clientConfigPath(file: string | undefined): string {
  const path = file ?? DEFAULT_FILES.find((each) => existsSync(each));
  if (path !== undefined) return path;
  const message = `found neither ${DEFAULT_FILES.join(' nor ')}; name the file with --config`;
  throw new CliError('bad_configuration', message);
}

export async function readClientConfig(file: string | undefined): Promise<ClientConfig> {
  const path = clientConfigPath(file);
  const bytes = await readInputFile(path);
  return reading(path, () => parseClientConfig(bytes));
}
