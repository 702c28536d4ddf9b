import { toHex, toJson } from '@iroha-ts/codec';
import { createBlake3 } from '@iroha-ts/crypto';
import * as sorafs from '@iroha-ts/sorafs';
import { protectStandardOutput, writeTokenFile } from '../../crypto/secret-file.js';
import { readClientConfig } from '../../ledger/client-config.js';
import { CliError, messageOf, reading } from '../../terminal/cli-error.js';
import { connectReader, type ToriiFlags } from '../connection.js';
import { FetchProgress } from '../fetch-progress.js';
import { checkChunkPlan, readChunkPlan, report } from '../files/artifacts.js';
import { stagedFile } from '../files/staged-output.js';
import { type ChunkFeed, writeFiles } from '../files/unpacking.js';
import { Gateway } from '../providers.js';

interface FetchFlags {
  readonly manifestId: string;
  readonly provider: readonly string[];
  readonly plan?: string;
  readonly output?: string;
  readonly unpack?: boolean;
  readonly retryBudget?: number;
  readonly maxPeers?: number;
  readonly parallel: number;
  readonly jsonOut?: string;
  readonly config?: string;
}

export async function fetchContent(flags: FetchFlags): Promise<void> {
  const { manifestId, output, unpack, retryBudget, parallel } = flags;
  if (unpack && output === undefined) throw new CliError('bad_argument', '--unpack needs --output');
  const gateways = await gatewaysOf(flags);
  const { chunks, plan } = await whatToFetch(flags, gateways);

  const progress = new FetchProgress(chunks, gateways);
  const payload = createBlake3();
  const feed: ChunkFeed = async (take) => {
    const options = { retryBudget, parallel, onAttempt: progress.note };
    for await (const bytes of sorafs.fetchChunks(chunks, gateways, options)) {
      payload.update(bytes);
      take(bytes);
    }
  };
  if (output === undefined) await feed(() => undefined);
  else if (unpack && plan) await writeFiles(plan, output, feed);
  else await stagedFile(output, feed);

  const payload_digest_hex = toHex(payload.digest());
  const result = { manifest_id_hex: manifestId, output, payload_digest_hex, ...progress.finish() };
  await report(result, flags.jsonOut);
}

async function gatewaysOf(flags: FetchFlags): Promise<Gateway[]> {
  const account = flags.config === undefined ? undefined : await readClientConfig(flags.config);
  const gateways = flags.provider.map((text, index) =>
    reading(`--provider ${index + 1}`, () => new Gateway(text, flags.manifestId, account?.client)),
  );
  if (new Set(gateways.map(({ name }) => name)).size < gateways.length) {
    throw new CliError('bad_argument', '--provider: two providers have the same name');
  }
  return gateways.slice(0, flags.maxPeers);
}

/** A plan file has no paths, so unpacking needs a provider's plan, which the manifest vouches for. */
async function whatToFetch(
  flags: FetchFlags,
  gateways: readonly Gateway[],
): Promise<{ chunks: readonly sorafs.Chunk[]; plan?: sorafs.Plan }> {
  if (flags.plan !== undefined && !flags.unpack) return { chunks: await readChunkPlan(flags.plan) };
  const reasons: string[] = [];
  for (const { name, client } of gateways) {
    const plan = await client.sorafs.plan(flags.manifestId).catch((error: unknown) => {
      reasons.push(`${name}: ${messageOf(error)}`);
    });
    if (!plan) continue;
    await checkChunkPlan(flags.plan, plan);
    return { chunks: plan.chunks, plan };
  }
  throw new CliError('not_found', `no provider gave the plan (${reasons.join('; ')})`);
}

interface TokenFlags extends ToriiFlags {
  readonly manifestId: string;
  readonly ttl?: number;
  readonly tokenOut?: string;
}

export async function streamToken(flags: TokenFlags): Promise<void> {
  const client = await connectReader(flags);
  const limits = flags.ttl === undefined ? {} : { ttl_secs: Math.ceil(flags.ttl / 1000) };
  const token = await client.sorafs.token(flags.manifestId, limits);
  const { body } = sorafs.decodeStreamToken(token);
  if (flags.tokenOut !== undefined) writeTokenFile(flags.tokenOut, `${token}\n`);
  protectStandardOutput();
  await report({
    body: toJson(sorafs.StreamTokenBody, body, client.context),
    provider_id_hex: body.provider_id,
    token_base64: token,
  });
}
