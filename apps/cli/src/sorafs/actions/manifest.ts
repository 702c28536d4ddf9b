import { quote, toHex, toJson } from '@iroha-ts/codec';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import * as sorafs from '@iroha-ts/sorafs';
import { CliError } from '../../terminal/cli-error.js';
import { inform } from '../../terminal/output.js';
import { type KeyFlags, signingKey } from '../connection.js';
import {
  jsonText,
  readChunkPlan,
  readManifest,
  readSummary,
  readTextFile,
  report,
} from '../files/artifacts.js';
import { writeIfAsked } from '../files/staged-output.js';
import { pinPolicyOf, type PolicyFlags } from '../flags.js';

interface BuildFlags extends PolicyFlags {
  readonly summary: string;
  readonly manifestOut: string;
  readonly manifestJsonOut?: string;
  readonly metadata?: readonly string[];
}

function metadataEntry(text: string): { key: string; value: string } {
  const [, key, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (key !== undefined) return { key, value };
  throw new CliError('bad_argument', `--metadata: expected key=value, not ${quote(text)}`);
}

export async function build(flags: BuildFlags): Promise<void> {
  const metadata = flags.metadata?.map(metadataEntry);
  const described = await readSummary(flags.summary);
  const manifest = sorafs.buildManifest(described, pinPolicyOf(flags), metadata);
  const bytes = sorafs.encodeManifest(manifest);
  await writeIfAsked(flags.manifestOut, bytes);
  const json = toJson(sorafs.Manifest, manifest, sorafs.LENIENT_JSON);
  await writeIfAsked(flags.manifestJsonOut, jsonText(json));
  await report({
    manifest_digest_hex: sorafs.manifestDigest(bytes),
    manifest_path: flags.manifestOut,
    pin_policy: manifest.pin_policy,
    root_cid: manifest.root_cid,
  });
}

interface SignFlags extends KeyFlags {
  readonly manifest: string;
  readonly bundleOut?: string;
  readonly signatureOut?: string;
  readonly bundle?: string;
  readonly chunkPlan?: string;
}

export async function sign(flags: SignFlags): Promise<void> {
  const { bundle, bundleOut, signatureOut, chunkPlan } = flags;
  if ((bundleOut ?? signatureOut) === undefined) {
    throw new CliError('bad_argument', 'give --bundle-out or --signature-out');
  }
  if (process.env.SIGSTORE_ID_TOKEN !== undefined) {
    inform('SIGSTORE_ID_TOKEN is not used: the manifest is signed with a key from a file.');
  }
  const { bytes, digest } = await readManifest(flags.manifest);
  const signer = nativeCrypto.signer(await signingKey(flags));
  const chunks = chunkPlan === undefined ? undefined : await readChunkPlan(chunkPlan);
  const previous =
    bundle === undefined ? undefined : await readTextFile(bundle, sorafs.parseEnvelope);
  if (previous) sorafs.verifyEnvelope(nativeCrypto, previous, bytes, chunks);

  const envelope = sorafs.signManifest(bytes, signer, { chunks, previous });
  const signature = toHex(envelope.signatures.at(-1)?.signature ?? new Uint8Array());
  await writeIfAsked(bundleOut, sorafs.envelopeJson(envelope));
  await writeIfAsked(signatureOut, `${signature}\n`);
  await report({
    manifest_digest_hex: digest,
    public_key: signer.publicKey,
    signature_count: envelope.signatures.length,
    signature_hex: signature,
  });
}
