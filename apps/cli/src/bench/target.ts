// The network that a run measures, and the account that sets the run up.
import { Client, type ClientOptions, type ToriiClient } from '@iroha-ts/client';
import { parsePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { networkStatus, readDescription } from '@iroha-ts/localnet';
import { readClientConfig } from '../ledger/client-config.js';
import { CliError, reading } from '../terminal/cli-error.js';
import type { NamedProcess } from './process-usage.js';

export interface Target {
  readonly chain: string;
  readonly issuer: Client;
  readonly toriiUrls: readonly string[];
  /** One for each Torii, which signs its reads as the issuer. */
  readonly peers: readonly ToriiClient[];
  readonly basicAuth: ClientOptions['basicAuth'];
  /** Undefined unless the network is on this machine, where its processes can be watched. */
  readonly local?: {
    readonly split: boolean;
    readonly observers: number;
    readonly processes: readonly NamedProcess[];
  };
}

const FUNDING_TIMEOUT_MS = 120_000;

function targetOf(options: Omit<ClientOptions, 'toriiUrl'>, toriiUrls: readonly string[]): Target {
  const peers = toriiUrls.map((toriiUrl) =>
    reading('--torii-url', () => {
      const own = { toriiUrl, statusTimeoutMs: FUNDING_TIMEOUT_MS, crypto: nativeCrypto };
      // A retry would hide a failed read from the measurement.
      return new Client({ ...options, ...own, readRetries: 0 });
    }),
  );
  const [issuer] = peers;
  if (!issuer) throw new CliError('bad_argument', 'no peer is ready; run iroha localnet up');
  return { chain: options.chain, issuer, toriiUrls, peers, basicAuth: options.basicAuth };
}

export async function localTarget(dir: string): Promise<Target> {
  const { split, processes } = await networkStatus(dir);
  const { chain, chain_discriminant, accounts, peers } = readDescription(dir);
  const serving = new Set(
    processes.flatMap(({ state, ports }) => (state === 'ready' ? ports : [])),
  );
  const toriiUrls = peers
    .flatMap((peer) => peer.torii_urls)
    .filter((url) => serving.has(Number(new URL(url).port)));
  const privateKey = parsePrivateKey(accounts.alice.private_key);
  return {
    ...targetOf({ chain, chainDiscriminant: chain_discriminant, privateKey }, toriiUrls),
    local: {
      split,
      observers: peers.filter(({ role }) => role === 'observer').length,
      processes: processes.flatMap(({ name, pid }) => (pid === null ? [] : [{ name, pid }])),
    },
  };
}

export async function remoteTarget(
  configFile: string | undefined,
  toriiUrls: readonly string[],
): Promise<Target> {
  const { client } = await readClientConfig(configFile);
  return targetOf(
    client,
    toriiUrls.map((url) => url.trim()),
  );
}
