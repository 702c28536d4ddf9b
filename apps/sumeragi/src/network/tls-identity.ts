import 'reflect-metadata';
import { createHash, KeyObject, webcrypto } from 'node:crypto';
import { X509CertificateGenerator } from '@peculiar/x509';

/**
 * A self-signed certificate that lives as long as the process. It only encrypts: the handshake
 * authenticates it, by having both peer keys sign its fingerprint.
 */
export interface TlsIdentity {
  readonly privateKeyPem: Buffer;
  readonly certificatePem: Buffer;
  readonly fingerprint: Uint8Array;
}

const ECDSA = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };

export function fingerprintOf(certificateDer: Uint8Array): Uint8Array {
  return createHash('sha256').update(certificateDer).digest();
}

export async function createTlsIdentity(): Promise<TlsIdentity> {
  const keys = await webcrypto.subtle.generateKey(ECDSA, true, ['sign', 'verify']);
  const certificate = await X509CertificateGenerator.createSelfSigned({
    name: 'CN=iroha-peer',
    // Dates would only make a link depend on the two clocks.
    notBefore: new Date('2000-01-01'),
    notAfter: new Date('9999-01-01'),
    keys,
    signingAlgorithm: ECDSA,
  });
  const privateKey = KeyObject.from(keys.privateKey).export({ format: 'pem', type: 'pkcs8' });
  return {
    privateKeyPem: Buffer.from(privateKey),
    certificatePem: Buffer.from(certificate.toString('pem')),
    fingerprint: fingerprintOf(new Uint8Array(certificate.rawData)),
  };
}
