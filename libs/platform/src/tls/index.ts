// An entry point of its own, because the X.509 library is slow to load and few services need it.
import 'reflect-metadata';
import { KeyObject, type webcrypto } from 'node:crypto';
import { BasicConstraintsExtension, X509CertificateGenerator } from '@peculiar/x509';

export interface TlsParty {
  readonly name: string;
  readonly keys: webcrypto.CryptoKeyPair;
  /** Whether it may issue the certificates of others. */
  readonly isIssuer?: boolean;
}

export interface TlsKeyPair {
  readonly privateKeyPem: Buffer;
  readonly certificatePem: Buffer;
}

/** A certificate that carries a key and proves nothing else. It is self-signed by default. */
export async function issueCertificate(subject: TlsParty, issuer = subject): Promise<TlsKeyPair> {
  const certificate = await X509CertificateGenerator.create({
    subject: `CN=${subject.name}`,
    issuer: `CN=${issuer.name}`,
    // Dates would only make a link depend on the two clocks.
    notBefore: new Date('2000-01-01'),
    notAfter: new Date('9999-01-01'),
    publicKey: subject.keys.publicKey,
    signingKey: issuer.keys.privateKey,
    signingAlgorithm: { ...issuer.keys.privateKey.algorithm, hash: 'SHA-256' },
    extensions: subject.isIssuer ? [new BasicConstraintsExtension(true)] : [],
  });
  const privateKey = KeyObject.from(subject.keys.privateKey);
  return {
    privateKeyPem: Buffer.from(privateKey.export({ format: 'pem', type: 'pkcs8' })),
    certificatePem: Buffer.from(certificate.toString('pem')),
  };
}
