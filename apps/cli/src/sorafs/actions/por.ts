import { setTimeout } from 'node:timers/promises';
import { requireApplied, type ToriiClient } from '@iroha-ts/client';
import { quote, toJson } from '@iroha-ts/codec';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import * as model from '@iroha-ts/model';
import { writeTokenFile } from '../../crypto/secret-file.js';
import { type MetadataFlag, readMetadata } from '../../ledger/metadata-file.js';
import { CliError, reading } from '../../terminal/cli-error.js';
import { readInputFile } from '../../terminal/input-file.js';
import { oneLine, print, table } from '../../terminal/output.js';
import { connectReader, connectSigner, type ToriiFlags } from '../connection.js';
import { report } from '../files/artifacts.js';
import type { STATUS_WORDS } from '../network-commands.js';

const DEFAULT_SAMPLES = 16;
const DEFAULT_TOKEN_TTL_MS = 1_800_000;
const MAX_PAGE = 100;
const POLL_MS = 500;

/** `pending` and `verified` are upstream's words. */
const STATUSES = {
  open: 'Open',
  pending: 'Open',
  passed: 'Passed',
  verified: 'Passed',
  failed: 'Failed',
  cancelled: 'Cancelled',
} as const;

interface Selection {
  readonly manifest?: string;
  readonly provider?: string;
  readonly status?: (typeof STATUS_WORDS)[number];
}

async function newest(
  client: ToriiClient,
  { manifest, provider, status }: Selection,
  count: number,
): Promise<model.Challenge[]> {
  const where = { digest: manifest, provider_id: provider, status: status && STATUSES[status] };
  const options = { where, sort: 'opened_at_ms:desc', limit: Math.min(count, MAX_PAGE) };
  const challenges = [];
  for await (const challenge of client.items('challenges', options)) {
    if (challenges.push(challenge) === count) break;
  }
  return challenges;
}

interface StatusFlags extends ToriiFlags, Selection {
  readonly limit: number;
  readonly format: 'table' | 'json';
}

export async function status(flags: StatusFlags): Promise<void> {
  const client = await connectReader(flags);
  const challenges = await newest(client, flags, flags.limit);
  const rows = challenges.map((challenge) => [
    new Date(challenge.opened_at_ms).toISOString(),
    challenge.digest,
    challenge.provider_id,
    challenge.status,
    oneLine([challenge.reason, challenge.failure ?? []].flat().join(': ')),
  ]);
  print(
    flags.format === 'json' ? 'json' : 'text',
    challenges.map((challenge) => toJson(model.Challenge, challenge, client.context)),
    table([['OPENED', 'MANIFEST', 'PROVIDER', 'STATUS', 'REASON'], ...rows]),
  );
}

interface ChallengeFlags extends ToriiFlags, MetadataFlag {
  readonly manifest: string;
  readonly provider: string;
  readonly reason: string;
  readonly samples?: number;
}

function challengeOf(flags: ChallengeFlags): model.Instruction {
  const { manifest: digest, provider: provider_id, reason, samples = DEFAULT_SAMPLES } = flags;
  return model.challengeProvider({ digest, provider_id, samples, reason });
}

/** A challenge token is a signed transaction, so it serves once, and for that challenge alone. */
export async function token(
  flags: ChallengeFlags & { readonly tokenOut: string; readonly ttl?: number },
): Promise<void> {
  const client = await connectSigner(flags);
  const { ttl: timeToLiveMs = DEFAULT_TOKEN_TTL_MS } = flags;
  const metadata = await readMetadata(flags, client.context);
  const { envelope, hash, payload } = client.sign([challengeOf(flags)], { metadata, timeToLiveMs });
  writeTokenFile(flags.tokenOut, model.envelopeToNoritoBody(envelope));
  const expires_at_ms = payload.creation_time_ms + timeToLiveMs;
  await report({ expires_at_ms, token_path: flags.tokenOut, transaction_hash: hash });
}

interface TriggerFlags extends ChallengeFlags {
  readonly authToken?: string;
  readonly wait?: boolean;
  readonly timeout: number;
}

export async function trigger(flags: TriggerFlags): Promise<void> {
  const client = await (flags.authToken === undefined
    ? sendSigned(flags)
    : sendToken(flags, flags.authToken));
  const recent = await newest(client, flags, MAX_PAGE);
  let challenge = recent.find(({ reason }) => reason === flags.reason);
  if (!challenge) throw new CliError('not_found', 'the challenge was made, but cannot be read');
  const deadlineMs = Date.now() + flags.timeout;
  while (flags.wait && challenge.status === 'Open' && Date.now() < deadlineMs) {
    await setTimeout(POLL_MS);
    challenge = await client.get('challenges', challenge.id);
  }
  print('json', toJson(model.Challenge, challenge, client.context), []);
  if (!flags.wait || challenge.status === 'Passed') return;
  const outcome = [challenge.status, challenge.failure ?? []].flat().join(': ');
  throw new CliError('not_applied', `the provider has not passed; the challenge is ${outcome}`);
}

async function sendSigned(flags: ChallengeFlags): Promise<ToriiClient> {
  const client = await connectSigner(flags);
  await client.execute([challengeOf(flags)], {
    metadata: await readMetadata(flags, client.context),
  });
  return client;
}

async function sendToken(flags: ChallengeFlags, path: string): Promise<ToriiClient> {
  const bytes = await readInputFile(path);
  const transaction = reading(`--auth-token ${path}`, () => {
    const read = model.decodeNativeTransaction(model.envelopeFromNoritoBody(bytes), nativeCrypto);
    checkTokenCovers(read, flags);
    return read;
  });
  const client = await connectReader(flags);
  if (await client.transactionStatus(transaction.hash)) {
    throw new CliError('bad_file', `${path} has been used; make another with \`por token\``);
  }
  requireApplied(await client.submitAndWait(transaction));
  return client;
}

function checkTokenCovers({ payload }: model.Transaction, flags: ChallengeFlags): void {
  const { executable } = payload;
  const [only, ...others] = executable.kind === 'Instructions' ? executable.value : [];
  if (only?.kind !== 'ChallengeProvider' || others.length > 0) {
    throw new CliError('bad_file', 'it is not a challenge token');
  }
  const { digest: manifest, provider_id: provider, reason, samples } = only.value;
  for (const [flag, signed] of Object.entries({ manifest, provider, reason, samples })) {
    if ((flags[flag as keyof ChallengeFlags] ?? signed) === signed) continue;
    throw new CliError('bad_argument', `it was signed for --${flag} ${quote(String(signed))}`);
  }
}
