import { parsePublicKey, type PublicKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { type Chunk, parseEnvelope, planDigest, readCar, verifyEnvelope } from '@iroha-ts/sorafs';
import { CliError, reading } from '../../terminal/cli-error.js';
import {
  archiveFacts,
  checkChunkPlan,
  readManifest,
  readTextFile,
  report,
} from '../files/artifacts.js';
import { readPieces } from '../files/source-files.js';

interface VerifyFlags {
  readonly manifest: string;
  readonly car: string;
  readonly chunkPlan?: string;
  readonly bundle?: string;
  readonly signer?: readonly string[];
  readonly summaryOut?: string;
}

export async function verify(flags: VerifyFlags): Promise<void> {
  const { bytes, digest, manifest } = await readManifest(flags.manifest);
  const archive = await readCar(readPieces(flags.car), { manifest });
  const { plan } = archive;
  await checkChunkPlan(flags.chunkPlan, plan);
  const summary = {
    ...archiveFacts(archive),
    car_path: flags.car,
    car_payload_bytes: plan.size,
    chunk_digest_sha3_hex: planDigest(plan.chunks),
    dag_codec: manifest.dag_codec,
    manifest_car_digest_hex: manifest.car_digest,
    manifest_digest_hex: digest,
    manifest_path: flags.manifest,
    payload_digest_hex: archive.payloadDigest,
    pin_policy: manifest.pin_policy,
    signers: await checkedSigners(flags, bytes, plan.chunks),
  };
  await report(summary, flags.summaryOut);
}

async function checkedSigners(
  { bundle, signer: required = [] }: VerifyFlags,
  manifestBytes: Uint8Array,
  chunks: readonly Chunk[],
): Promise<PublicKey[] | undefined> {
  if (bundle === undefined) {
    if (required.length === 0) return undefined;
    throw new CliError('bad_argument', '--signer needs --bundle');
  }
  const envelope = await readTextFile(bundle, parseEnvelope);
  const signers = verifyEnvelope(nativeCrypto, envelope, manifestBytes, chunks);
  for (const text of required) {
    const key = reading('--signer', () => parsePublicKey(text));
    if (!signers.includes(key)) throw new CliError('bad_file', `${key} has not signed ${bundle}`);
  }
  return signers;
}
