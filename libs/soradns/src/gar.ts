// A gateway authorisation record (GAR): a compact JWS that says how gateways may serve a name.
import {
  boundedString,
  CodecError,
  decodeUtf8,
  encodeUtf8,
  fromBase64,
  isJsonObject,
  type JsonValue,
  option,
  parseJson,
  printJson,
  quote,
  struct,
  toBase64,
  toJson,
} from '@iroha-ts/codec';
import { algorithmOf, type CryptoSuite, type PublicKey, type Signer } from '@iroha-ts/crypto';
import { GarPayload, lowerCaseAscii, MAX_GAR_BYTES } from '@iroha-ts/model';
import { SoradnsError } from './errors.js';
import { deriveSoradnsGatewayHosts, isHostPattern } from './hosts.js';

export const GAR_VERSION = 1;
const ALGORITHM = 'EdDSA';
const TYPE = 'gar+jws';
/** No field of a GAR is an account. */
const NO_ADDRESSES = { chainDiscriminant: 0 };

const Header = struct({
  alg: boundedString(32),
  kid: boundedString(255),
  typ: option(boundedString(32)),
});

export function signGar(payload: GarPayload, signer: Signer, keyId: string): string {
  requireEd25519(signer.publicKey);
  const header = toJson(Header, { alg: ALGORITHM, kid: keyId, typ: TYPE }, NO_ADDRESSES);
  const body = withoutNulls(toJson(GarPayload, checkPayload(payload), NO_ADDRESSES));
  const signed = [header, body].map((part) => toBase64Url(encodeUtf8(printJson(part)))).join('.');
  return `${signed}.${toBase64Url(signer.sign(encodeUtf8(signed)))}`;
}

/**
 * The payload of a GAR that this key signed. A field that no gateway here would apply is refused,
 * since its signer would believe it to be in force. Throws a SoradnsError.
 */
export function verifyGar(jws: string, key: PublicKey, crypto: CryptoSuite): GarPayload {
  requireEd25519(key);
  if (jws.length > MAX_GAR_BYTES) throw invalid(`it is over ${MAX_GAR_BYTES} bytes`);
  const [, head, body = '', signature = ''] = /^([\w-]+)\.([\w-]+)\.([\w-]+)$/.exec(jws) ?? [];
  if (head === undefined) throw invalid('expected three parts in base64url, joined by dots');
  try {
    const { alg, typ } = parseJson(Header, decodeUtf8(fromBase64Url(head)), NO_ADDRESSES);
    if (alg !== ALGORITHM) throw invalid(`its alg is ${quote(alg)}, not ${ALGORITHM}`);
    if (typ !== null && typ !== TYPE) throw invalid(`its typ is ${quote(typ)}, not ${TYPE}`);
    if (!crypto.verify(key, encodeUtf8(`${head}.${body}`), fromBase64Url(signature))) {
      throw invalid(`it was not signed by ${key}`);
    }
    return checkPayload(parseJson(GarPayload, decodeUtf8(fromBase64Url(body)), NO_ADDRESSES));
  } catch (error) {
    throw error instanceof CodecError ? invalid(error.message) : error;
  }
}

/** Which of its name's hosts a GAR fails to list. Any gateway's pretty host will do. */
export function uncoveredHost({ name, host_patterns }: GarPayload): string | undefined {
  const { canonicalHost, canonicalWildcard, prettyHost } = deriveSoradnsGatewayHosts(name);
  const missing = [canonicalHost, canonicalWildcard].find((it) => !host_patterns.includes(it));
  const hasPretty = host_patterns.some((pattern) => pattern.startsWith(`${name}.`));
  return missing ?? (hasPretty ? undefined : prettyHost);
}

export function garStatus(payload: GarPayload, timeMs: number): 'pending' | 'active' | 'expired' {
  const second = Math.floor(timeMs / 1000);
  if (second >= (payload.valid_until_epoch ?? Infinity)) return 'expired';
  return second < payload.valid_from_epoch ? 'pending' : 'active';
}

function checkPayload(payload: GarPayload): GarPayload {
  const { version, valid_from_epoch, valid_until_epoch } = payload;
  if (version !== GAR_VERSION) throw invalid(`its version is ${version}, not ${GAR_VERSION}`);
  if (valid_until_epoch !== null && valid_until_epoch <= valid_from_epoch) {
    throw invalid('valid_until_epoch is not after valid_from_epoch');
  }
  for (const field of ['csp_template', 'hsts_template'] as const) {
    if (!/^[ -~]+$/.test(payload[field] ?? ' ')) {
      throw invalid(`${field} becomes an HTTP header, so it must be one line of printable ASCII`);
    }
  }
  const host_patterns = payload.host_patterns.map(lowerCaseAscii);
  const stray = host_patterns.find((pattern) => !isHostPattern(pattern));
  if (stray !== undefined) throw invalid(`${quote(stray)} is neither a host nor *.suffix`);
  return { ...payload, host_patterns };
}

function requireEd25519(key: PublicKey): void {
  if (algorithmOf(key) !== 'ed25519') throw invalid(`its key is ${algorithmOf(key)}, not Ed25519`);
}

function withoutNulls(json: JsonValue): JsonValue {
  if (!isJsonObject(json)) return json;
  const given = Object.entries(json).filter(([, value]) => value !== null);
  return Object.fromEntries(given.map(([name, value]) => [name, withoutNulls(value)]));
}

function toBase64Url(bytes: Uint8Array): string {
  return toBase64(bytes).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function fromBase64Url(text: string): Uint8Array {
  return fromBase64(text.replaceAll('-', '+').replaceAll('_', '/'));
}

function invalid(reason: string): SoradnsError {
  return new SoradnsError('invalid_gar', `the GAR is not valid: ${reason}`);
}
