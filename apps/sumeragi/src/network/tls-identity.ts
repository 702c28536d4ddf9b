import { createHash, webcrypto, X509Certificate } from 'node:crypto';
import { issueCertificate, type TlsKeyPair } from '@iroha-ts/platform/tls';

/**
 * A self-signed certificate that lives as long as the process. It only encrypts: the handshake
 * authenticates it, by having both peer keys sign its fingerprint.
 */
export interface TlsIdentity extends TlsKeyPair {
  readonly fingerprint: Uint8Array;
}

const ECDSA = { name: 'ECDSA', namedCurve: 'P-256' };

export function fingerprintOf(certificateDer: Uint8Array): Uint8Array {
  return createHash('sha256').update(certificateDer).digest();
}

export async function createTlsIdentity(): Promise<TlsIdentity> {
  const keys = await webcrypto.subtle.generateKey(ECDSA, true, ['sign', 'verify']);
  const pair = await issueCertificate({ name: 'iroha-peer', keys });
  return { ...pair, fingerprint: fingerprintOf(new X509Certificate(pair.certificatePem).raw) };
}
