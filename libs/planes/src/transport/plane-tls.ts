// A plane's TLS key is its service key, so the handshake itself proves who is at each end. grpc-js
// shows a certificate only if it chains to an issuer, so all have the same one, whose key is no
// secret. It vouches for nothing: each side looks the other's key up in the ledger.
import { createPrivateKey, createPublicKey, webcrypto, X509Certificate } from 'node:crypto';
import { parsePublicKey, type PrivateKey, type PublicKey } from '@iroha-ts/crypto';
import { issueCertificate, type TlsKeyPair } from '@iroha-ts/platform/tls';

export interface PlaneTls extends TlsKeyPair {
  readonly issuerPem: Buffer;
}

export const TLS_NAME = 'iroha-plane';

const ISSUER_SEED = Buffer.alloc(32);
/** RFC 8410: what precedes the seed in an Ed25519 PKCS #8 key. */
const PKCS8_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex');
const ED25519_MULTIHASH_PREFIX = 'ed0120';

export async function planeTls(key: PrivateKey): Promise<PlaneTls> {
  const issuer = { name: 'iroha-planes-v1', keys: await keysOf(ISSUER_SEED), isIssuer: true };
  const own = await issueCertificate({ name: TLS_NAME, keys: await keysOf(key.expose()) }, issuer);
  return { ...own, issuerPem: (await issueCertificate(issuer)).certificatePem };
}

/** Undefined unless the certificate holds an Ed25519 key. */
export function serviceKeyIn(certificateDer: Buffer): PublicKey | undefined {
  try {
    const { crv, x = '' } = new X509Certificate(certificateDer).publicKey.export({ format: 'jwk' });
    if (crv !== 'Ed25519') return undefined;
    return parsePublicKey(ED25519_MULTIHASH_PREFIX + Buffer.from(x, 'base64url').toString('hex'));
  } catch {
    return undefined;
  }
}

async function keysOf(seed: Uint8Array): Promise<webcrypto.CryptoKeyPair> {
  const pkcs8 = Buffer.concat([PKCS8_PREFIX, seed]);
  const secret = createPrivateKey({ key: pkcs8, format: 'der', type: 'pkcs8' });
  const spki = createPublicKey(secret).export({ format: 'der', type: 'spki' });
  return {
    privateKey: await webcrypto.subtle.importKey('pkcs8', pkcs8, 'Ed25519', true, ['sign']),
    publicKey: await webcrypto.subtle.importKey('spki', spki, 'Ed25519', true, ['verify']),
  };
}
