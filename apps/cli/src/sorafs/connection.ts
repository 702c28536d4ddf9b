import { Client, type ClientOptions, ToriiClient } from '@iroha-ts/client';
import type { PrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { readClientConfig } from '../ledger/client-config.js';
import { readKeyFile } from '../ledger/key-file.js';
import { CliError, messageOf, reading } from '../terminal/cli-error.js';

export interface KeyFlags {
  readonly privateKeyFile?: string;
  readonly config?: string;
}

export interface ToriiFlags extends KeyFlags {
  readonly toriiUrl?: string;
  readonly chain?: string;
}

async function configured({ config, privateKeyFile }: KeyFlags): Promise<ClientOptions> {
  try {
    return (await readClientConfig(config)).client;
  } catch (error) {
    if (config !== undefined) throw error;
    const missing = privateKeyFile === undefined ? '--private-key-file' : '--torii-url';
    throw new CliError('bad_configuration', `${messageOf(error)}, or give ${missing}`);
  }
}

export async function signingKey(flags: KeyFlags): Promise<PrivateKey> {
  if (flags.privateKeyFile === undefined) return (await configured(flags)).privateKey;
  return readKeyFile('--private-key-file', flags.privateKeyFile);
}

/** A proxy's password is for the configured peer alone. */
export function pointedAt(options: ClientOptions, toriiUrl = options.toriiUrl): ClientOptions {
  const originOf = (url: string): string => (URL.canParse(url) ? new URL(url).origin : url);
  const isSame = originOf(toriiUrl) === originOf(options.toriiUrl);
  return { ...options, toriiUrl, basicAuth: isSame ? options.basicAuth : undefined };
}

async function askChain(toriiUrl: string): Promise<{ chain: string; chainDiscriminant: number }> {
  const { chain } = await reading('--torii-url', () => new ToriiClient({ toriiUrl })).status();
  if (chain) return { chain: chain.id, chainDiscriminant: chain.discriminant };
  throw new CliError('bad_configuration', `${toriiUrl} does not name its chain yet`);
}

/** With a key file and a peer's URL, no client.toml is needed. */
export async function connectSigner(flags: ToriiFlags): Promise<Client> {
  const { toriiUrl, privateKeyFile, config } = flags;
  const privateKey = await signingKey(flags);
  const options =
    toriiUrl !== undefined && privateKeyFile !== undefined && config === undefined
      ? { toriiUrl, privateKey, crypto: nativeCrypto, ...(await askChain(toriiUrl)) }
      : { ...pointedAt(await configured(flags), toriiUrl), privateKey };
  const chain = flags.chain ?? options.chain;
  return reading('--torii-url', () => new Client({ statusTimeoutMs: 60_000, ...options, chain }));
}

/** It signs its reads, which a private chain needs, unless it is given only a URL. */
export async function connectReader(flags: ToriiFlags): Promise<ToriiClient> {
  const { toriiUrl, privateKeyFile, config } = flags;
  if (toriiUrl === undefined || (privateKeyFile ?? config) !== undefined) {
    return connectSigner(flags);
  }
  const { chainDiscriminant } = await askChain(toriiUrl);
  return new ToriiClient({ toriiUrl, chainDiscriminant });
}
