import { bindSoradnsName, setSoradnsGar } from '@iroha-ts/client';
import { decodeText, toJson } from '@iroha-ts/codec';
import type { PublicKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { GarPayload, type SoradnsName } from '@iroha-ts/model';
import {
  deriveSoradnsGatewayHosts,
  GAR_VERSION,
  garStatus,
  PRETTY_SUFFIXES,
  signGar,
  verifyGar,
} from '@iroha-ts/soradns';
import type { GlobalOptions } from '../iroha/global-options.js';
import type { Session } from '../ledger/session.js';
import { write, writeAll } from '../ledger/write.js';
import { CliError, reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';
import { print, rowsOf, table } from '../terminal/output.js';
import { OFFLINE, readDigest, readPublicKey, signerOf } from './inputs.js';
import { type NameFlags, readName } from './names.js';

interface PolicyFlags extends NameFlags {
  readonly manifest?: string;
  readonly csp?: string;
  readonly hsts?: string;
  readonly host?: readonly string[];
  readonly ttl?: number;
  readonly validFor?: number;
  readonly legalHold?: boolean;
  readonly keyFile?: string;
}

interface SignedFlags {
  readonly jws: string;
  readonly publicKey: string;
}

interface SignedGar {
  readonly jws: string;
  readonly public_key: PublicKey;
}

/** With `--manifest` the site moves to new content, and is never without a policy. */
export async function set(session: Session, flags: PolicyFlags): Promise<void> {
  const name = readName(flags);
  const record = await session.client.get('names', name);
  const manifest_digest =
    flags.manifest === undefined
      ? record.manifest_digest
      : readDigest('--manifest', flags.manifest);
  if (manifest_digest === null) {
    throw new CliError('bad_argument', `${name} is bound to no manifest; give one in --manifest`);
  }
  const { root_cid } = await session.client.sorafs.pin(manifest_digest);
  const signer = await signerOf(session, flags.keyFile);
  const payload = { ...policyOf(name, flags), manifest_cid: root_cid, manifest_digest };
  const gar = { jws: signGar(payload, signer, signer.publicKey), public_key: signer.publicKey };
  const steps = [...session.earlier];
  if (manifest_digest !== record.manifest_digest) {
    if (record.gar) steps.push(setSoradnsGar(name, null));
    steps.push(bindSoradnsName(name, manifest_digest));
  }
  await writeAll(session, [...steps, setSoradnsGar(name, gar)]);
}

function policyOf(
  name: SoradnsName,
  { csp, hsts, host = [], ttl, validFor, legalHold = false }: PolicyFlags,
): Omit<GarPayload, 'manifest_cid' | 'manifest_digest'> {
  const usual = PRETTY_SUFFIXES.flatMap(
    (prettySuffix) => deriveSoradnsGatewayHosts(name, { prettySuffix }).hostPatterns,
  );
  const seconds = (ms: number): number => Math.floor(ms / 1000);
  const ttl_override_secs = ttl === undefined ? null : seconds(ttl);
  return {
    version: GAR_VERSION,
    name,
    host_patterns: [...new Set([...usual, ...host.map((pattern) => pattern.trim())])],
    csp_template: csp ?? null,
    hsts_template: hsts ?? null,
    // The ledger decides when it starts, so a gateway whose clock is behind must not refuse it.
    valid_from_epoch: 0,
    valid_until_epoch: validFor === undefined ? null : seconds(Date.now() + validFor),
    cdn_policy:
      ttl !== undefined || legalHold ? { ttl_override_secs, legal_hold: legalHold } : null,
  };
}

export async function setSigned(session: Session, flags: SignedFlags): Promise<void> {
  const { payload, ...gar } = await readSigned(flags);
  await write(session, setSoradnsGar(payload.name, gar));
}

export async function remove(session: Session, flags: NameFlags): Promise<void> {
  await write(session, setSoradnsGar(readName(flags), null));
}

export async function verify(flags: GlobalOptions & SignedFlags): Promise<void> {
  const { payload } = await readSigned(flags);
  const status = garStatus(payload, Date.now());
  if (status !== 'active') throw new CliError('bad_file', `${flags.jws}: the GAR is ${status}`);
  const shown = toJson(GarPayload, payload, OFFLINE);
  print(flags.outputFormat, shown, table(rowsOf(shown)));
}

async function readSigned(flags: SignedFlags): Promise<SignedGar & { payload: GarPayload }> {
  const public_key = readPublicKey(flags.publicKey);
  const bytes = await readInputFile(flags.jws);
  return reading(flags.jws, () => {
    const jws = decodeText(bytes).replace(/\s/g, '');
    return { jws, public_key, payload: verifyGar(jws, public_key, nativeCrypto) };
  });
}
