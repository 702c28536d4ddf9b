import { encodeUtf8 } from '@iroha-ts/codec';
import { type Algorithm, portableCrypto, privateKeyFromSeed } from '@iroha-ts/crypto';

const keyOf = (algorithm: Algorithm) =>
  portableCrypto.signer(privateKeyFromSeed(algorithm, encodeUtf8('service'))).publicKey;

const service = {
  peer: keyOf('bls_normal'),
  plane: 'soradns',
  key: keyOf('ed25519'),
  address: 'host:1',
  gateway_url: 'https://host',
  issued_at_ms: 2,
};

export const serviceKeyValues = {
  'Instruction RegisterServiceKey': {
    kind: 'RegisterServiceKey',
    value: { service, signature: new Uint8Array(96).fill(3) },
  },
  'BlockEvents of ServiceKey': {
    events: ['Registered', 'Lapsed'].map((kind) => ({
      transaction: 1,
      event: { kind: 'ServiceKey', value: { kind, value: service } },
    })),
  },
};
