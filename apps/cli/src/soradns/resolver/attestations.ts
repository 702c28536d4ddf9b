import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { encodeUtf8, startsLikeFrame, toJson } from '@iroha-ts/codec';
import { blake3Hex } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { accountIdOf, normalizeSoradnsName } from '@iroha-ts/model';
import {
  Attestation,
  AttestationFrame,
  type Council,
  examine,
  hostsOfResolver,
  judgeNow,
  type Listing,
  RAD_VERSION,
  type ResolverVerdict,
  signAsGovernance,
  signAsOperator,
  summaryOf,
} from '@iroha-ts/soradns';
import type { GlobalOptions } from '../../iroha/global-options.js';
import { CliError, reading } from '../../terminal/cli-error.js';
import { readInputFile } from '../../terminal/input-file.js';
import { print } from '../../terminal/output.js';
import { OFFLINE, readDigest, readSigner } from '../inputs.js';
import { requireTrusted, verdictJson, verdictLines } from '../verdicts.js';
import { isBundle, readBundle, replaceFile } from './bundle.js';
import { downloadRecord } from './sources.js';

const DAY_MS = 86_400_000;
const DEFAULT_LIFETIME_MS = 30 * DAY_MS;
/** So that a gateway whose clock is a little behind accepts a new attestation. */
const BACKDATING_MS = 60_000;
const OVERLAP_SECONDS = 3600;
const MAX_DOH_RESPONSE_BYTES = 65_535;

interface CreateFlags extends GlobalOptions {
  readonly fqdn: string;
  readonly keyFile: string;
  readonly dns?: string;
  readonly doh?: string;
  readonly resolverId?: string;
  readonly validFrom?: number;
  readonly validFor?: number;
}

interface VerifyFlags extends GlobalOptions {
  readonly rad: readonly string[];
  readonly bundle?: string;
  readonly recordUrl?: string;
  readonly skipAnchor?: boolean;
}

type Output<Flags> = Omit<Flags, 'output'> & { readonly output: string };

export async function readAttestation(file: string): Promise<Attestation> {
  const bytes = await readInputFile(file);
  return reading(`${file} is not an attestation`, () => AttestationFrame.decode(bytes));
}

export async function create(flags: Output<CreateFlags>): Promise<void> {
  const operator = await readSigner(flags.keyFile);
  const fqdn = reading('--fqdn', () => normalizeSoradnsName(flags.fqdn));
  const nowMs = Date.now();
  const fromMs = flags.validFrom ?? nowMs - BACKDATING_MS;
  const untilMs = (flags.validFrom ?? nowMs) + (flags.validFor ?? DEFAULT_LIFETIME_MS);
  const claim: Attestation = {
    version: RAD_VERSION,
    resolver_id:
      flags.resolverId === undefined
        ? blake3Hex(encodeUtf8(`${operator.publicKey} ${fqdn}`))
        : readDigest('--resolver-id', flags.resolverId),
    fqdn,
    canonical_hosts: hostsOfResolver(fqdn),
    transport: transportOf(flags),
    tls: null,
    resolver_manifest_hash: null,
    gar_manifest_hash: null,
    issued_at_unix: Math.floor(nowMs / 1000),
    valid_from_unix: Math.floor(fromMs / 1000),
    valid_until_unix: Math.floor(untilMs / 1000),
    operator_account: accountIdOf(operator.publicKey),
    rotation_policy: {
      max_lifetime_days: Math.floor((untilMs - fromMs) / DAY_MS) + 1,
      required_overlap_seconds: OVERLAP_SECONDS,
    },
    telemetry_endpoint: null,
    operator_signature: null,
    governance_key: null,
    governance_signature: null,
  };
  await save(signAsOperator(claim, operator), flags.output, flags);
}

function transportOf({ dns, doh }: Output<CreateFlags>): Attestation['transport'] {
  if (dns === undefined && doh === undefined) {
    throw new CliError('bad_argument', 'give the endpoint of the resolver in --dns, --doh or both');
  }
  if (dns !== undefined && !/^(\[[\da-f:.]+\]|[\w.-]+):\d{1,5}$/i.test(dns)) {
    throw new CliError('bad_argument', '--dns: expected host:port');
  }
  if (doh !== undefined && !(URL.canParse(doh) && /^https?:\/\//i.test(doh))) {
    throw new CliError('bad_argument', '--doh: expected a URL such as https://host/dns-query');
  }
  const http = {
    supports_get: true,
    supports_post: true,
    max_response_bytes: MAX_DOH_RESPONSE_BYTES,
  };
  return {
    dns: dns === undefined ? null : { endpoint: dns },
    doh: doh === undefined ? null : { endpoint: doh, ...http },
    dot: null,
    doq: null,
    odoh_relay: null,
    soranet_bridge: null,
    qname_minimisation: false,
    padding_policy: null,
  };
}

export async function endorse(
  flags: Omit<GlobalOptions, 'output'> & { rad: string; keyFile: string; output?: string },
): Promise<void> {
  const [rad, governor] = [await readAttestation(flags.rad), await readSigner(flags.keyFile)];
  await save(signAsGovernance(rad, governor, nativeCrypto), flags.output ?? flags.rad, flags);
}

async function save(
  rad: Attestation,
  file: string,
  { outputFormat }: Pick<GlobalOptions, 'outputFormat'>,
): Promise<void> {
  // A slip of the hand could name a key file here.
  if (existsSync(file) && !startsLikeFrame(await readInputFile(file))) {
    throw new CliError('bad_file', `${file} exists and is not an attestation; remove it first`);
  }
  await replaceFile(file, AttestationFrame.encode(rad));
  const { resolver_id } = rad;
  print(outputFormat, { resolver_id, file }, [`Wrote ${file} for resolver ${resolver_id}`]);
}

export async function show(flags: { rad: string; chainDiscriminant?: number }): Promise<void> {
  const { chainDiscriminant = OFFLINE.chainDiscriminant } = flags;
  print('json', toJson(Attestation, await readAttestation(flags.rad), { chainDiscriminant }), []);
}

export async function verify(flags: VerifyFlags): Promise<void> {
  const verdicts: ResolverVerdict[] = [];
  for (const file of flags.rad) {
    const bytes = await readInputFile(file);
    const [listing, council] = flags.skipAnchor ? [null, null] : await anchorOf(file, flags);
    const verdict = judgeNow(examine(bytes, listing, nativeCrypto), council, Date.now());
    requireTrusted(file, verdict);
    verdicts.push(verdict);
  }
  const resolvers = verdicts.map(verdictJson);
  const caveat = flags.skipAnchor
    ? ['Neither the directory nor the governance key was checked.']
    : [];
  print(flags.outputFormat, { anchored: !flags.skipAnchor, resolvers }, [
    ...verdictLines(verdicts),
    ...caveat,
  ]);
}

async function anchorOf(file: string, flags: VerifyFlags): Promise<[Listing, Council]> {
  const parent = dirname(resolve(file));
  const folder = flags.bundle ?? (basename(parent) === 'rad' ? dirname(parent) : parent);
  if (flags.bundle === undefined && !isBundle(folder)) {
    const message = `${file} is refused (not_anchored): it is in no fetched directory; give --bundle or --skip-anchor`;
    throw new CliError('bad_file', message);
  }
  const { listing, latest } = await readBundle(folder);
  const current = flags.recordUrl === undefined ? latest : await downloadRecord(flags.recordUrl);
  if (current.record.directory_json_sha256 === summaryOf(listing).directory_json_sha256) {
    return [listing, current];
  }
  const message = `${file} is refused (not_anchored): the latest directory is ${current.directory_id_hex}, so fetch it again`;
  throw new CliError('bad_file', message);
}
