import {
  CodecError,
  fromJson,
  type JsonContext,
  mapped,
  option,
  string,
  struct,
  toJson,
  type Type,
  u8,
  unsupportedFeature,
  vec,
  withDefault,
  withJson,
  withPath,
} from '@iroha-ts/codec';
import {
  type Algorithm,
  HASH_ALGORITHMS,
  parseAlgorithm,
  SIGNING_ALGORITHMS,
} from '@iroha-ts/crypto';
import type { GenesisManifest } from '../manifest.js';
import { lacking } from './lacking.js';
import { oneOf } from './one-of.js';

type CryptoChoice = GenesisManifest['crypto'];

export const DEFAULT_CRYPTO: CryptoChoice = {
  default_hash: 'blake2b-256',
  allowed_signing: ['ed25519'],
};

const CURVE_IDS: Readonly<Record<Algorithm, number>> = {
  ed25519: 1,
  ml_dsa: 2,
  bls_normal: 3,
  secp256k1: 4,
  bls_small: 5,
  sm2: 15,
};

const AlgorithmName = mapped<string, Algorithm>(string, {
  decode(name) {
    const algorithm = parseAlgorithm(name);
    if (SIGNING_ALGORITHMS.includes(algorithm)) return algorithm;
    throw unsupportedFeature(`signing with ${algorithm} keys`);
  },
  encode: (algorithm) => algorithm,
});

const chosen = {
  default_hash: withDefault(oneOf(HASH_ALGORITHMS), DEFAULT_CRYPTO.default_hash),
  allowed_signing: withDefault(vec(AlgorithmName), DEFAULT_CRYPTO.allowed_signing),
};
const Choice = struct(chosen);

const Form = struct({
  ...chosen,
  allowed_curve_ids: option(vec(u8)),
  sm2_distid_default: lacking('SM2 keys (sm2_distid_default)', '1234567812345678'),
  sm_openssl_preview: lacking('sm_openssl_preview'),
  sm_intrinsics: lacking('sm_intrinsics', 'auto'),
});

const listed = (ids: Iterable<number>): string =>
  [...new Set(ids)].sort((a, b) => a - b).join(', ');

function read(json: unknown, context: JsonContext): CryptoChoice {
  const { default_hash, allowed_signing, allowed_curve_ids } = fromJson(Form, json ?? {}, context);
  // Accounts may have exactly the algorithms that may sign, so the two lists must agree.
  const expected = listed(allowed_signing.map((algorithm) => CURVE_IDS[algorithm]));
  const given = listed(allowed_curve_ids ?? []);
  if (given !== '' && given !== expected) {
    const reason = `expected [${expected}], the curves of allowed_signing, got [${given}]`;
    throw withPath(new CodecError('invalid_value', reason), 'allowed_curve_ids');
  }
  return { default_hash, allowed_signing: [...new Set(allowed_signing)] };
}

export const CryptoBlock: Type<CryptoChoice> = withDefault(
  withJson(Choice, {
    toJson: (choice, context) => toJson(Choice, choice, context),
    fromJson: read,
    schema: (schemaOf) => schemaOf(Form),
  }),
  DEFAULT_CRYPTO,
);
