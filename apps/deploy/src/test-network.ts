import { existsSync, readFileSync } from 'node:fs';
import { Client, ToriiClient } from '@iroha-ts/client';
import { decodeText } from '@iroha-ts/codec';
import { parsePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  EMPTY_METADATA,
  FEES_PARAMETER_ID,
  formatAssetDefinitionId,
  GAS_ASSET_KEY,
  logMessage,
  type Metadata,
  metadataOf,
  parseFeeSchedule,
} from '@iroha-ts/model';
import { type Patience, waitUntilClear } from './patience.js';

export interface TestFlags {
  readonly chain?: string;
  readonly keyFile?: string;
}

/** Within the five minutes that `helm test` waits. */
const PATIENCE: Patience = { timeoutMs: 240_000, intervalMs: 500, log: console.log };
const REQUEST_TIMEOUT_MS = 5000;

export async function testNetwork(urls: readonly string[], flags: TestFlags): Promise<void> {
  await waitUntilClear(PATIENCE, async () =>
    (await Promise.all(urls.map(unreadiness))).find(Boolean),
  );
  console.log(`${urls.length} peer(s) are ready`);
  const clients = urls.map((toriiUrl) => new ToriiClient({ toriiUrl }));
  await commitPing(urls, flags);

  const heights = await Promise.all(clients.map(async (client) => (await client.status()).blocks));
  const height = Math.max(...heights);
  await waitUntilClear(PATIENCE, async () => {
    const statuses = await Promise.all(clients.map((client) => client.status()));
    const late = urls.filter((_, index) => (statuses[index]?.blocks ?? 0) < height);
    return late.length === 0 ? undefined : `${late.join(', ')} lacks block ${height}`;
  });
  await compareBlocks(urls, height);
}

async function unreadiness(url: string): Promise<string | undefined> {
  const response = await get(url, '/readyz?strict=true').catch(() => undefined);
  if (response === undefined) return `${url} does not answer`;
  const body = await response.text();
  return response.ok ? undefined : `${url} is not ready: ${body}`;
}

async function commitPing([toriiUrl = '']: readonly string[], flags: TestFlags): Promise<void> {
  const { chain, keyFile } = flags;
  if (keyFile === undefined || !existsSync(keyFile)) {
    console.log('there is no key here, so no transaction is sent');
    return;
  }
  if (chain === undefined) throw new Error('--key-file needs --chain');
  const privateKey = parsePrivateKey(decodeText(readFileSync(keyFile)));
  const options = { toriiUrl, chain, privateKey, crypto: nativeCrypto, statusTimeoutMs: 60_000 };
  const chainDiscriminant = (await new ToriiClient({ toriiUrl }).status()).chain?.discriminant;
  const client = new Client({ ...options, chainDiscriminant });
  const metadata = await feeMetadata(client);
  const { hash } = await client.execute([logMessage('helm test')], { metadata });
  console.log(`transaction ${hash} was applied`);
}

/** A chain with fees is paid by its first tariff. */
async function feeMetadata(client: Client): Promise<Metadata> {
  const fees = (await client.parameters()).custom.get(FEES_PARAMETER_ID);
  const [tariff] = fees === undefined ? [] : parseFeeSchedule(fees, client.context).tariffs;
  if (!tariff) return EMPTY_METADATA;
  return metadataOf({ [GAS_ASSET_KEY]: formatAssetDefinitionId(tariff.asset_definition) });
}

async function compareBlocks(urls: readonly string[], height: number): Promise<void> {
  const responses = await Promise.all(urls.map((url) => get(url, `/v1/blocks/${height}`)));
  if (responses.every(({ status }) => status === 401)) {
    console.log(
      `every peer has reached block ${height}; a private chain's blocks are not compared`,
    );
    return;
  }
  const blocks = await Promise.all(
    responses.map(async (response) => {
      if (!response.ok) throw new Error(`${response.url} answered ${response.status}`);
      const { hash, state_root } = (await response.json()) as { hash: string; state_root: string };
      return `hash ${hash} and state root ${state_root}`;
    }),
  );
  if (new Set(blocks).size > 1) {
    const views = blocks.map((block, index) => `${urls[index] ?? ''} has ${block}`);
    throw new Error(`the peers disagree on block ${height}: ${views.join('; ')}`);
  }
  console.log(`every peer has block ${height}, with ${blocks[0] ?? ''}`);
}

function get(url: string, path: string): Promise<Response> {
  const signal = AbortSignal.timeout(REQUEST_TIMEOUT_MS);
  return fetch(url.replace(/\/$/, '') + path, { signal, headers: { accept: 'application/json' } });
}
