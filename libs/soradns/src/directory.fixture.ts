import { encodeUtf8 } from '@iroha-ts/codec';
import { privateKeyFromSeed } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { hostsOfResolver, signAsGovernance, signAsOperator } from './attestation.js';

export const crypto = nativeCrypto;
export const signer = (seed) => crypto.signer(privateKeyFromSeed('ed25519', encodeUtf8(seed)));
export const [operator, governor] = [signer('operator'), signer('governor')];
export const idOf = (index) => index.toString(16).padStart(64, '0');

/** Valid from second 1000 until second 2000. */
export const claim = (index = 1, fields = {}) => ({
  version: 1,
  resolver_id: idOf(index),
  fqdn: `resolver-${index}.sora`,
  canonical_hosts: hostsOfResolver(`resolver-${index}.sora`),
  transport: {
    ...{ doh: null, dot: null, doq: null, odoh_relay: null, soranet_bridge: null },
    ...{ dns: { endpoint: '192.0.2.1:53' }, qname_minimisation: false, padding_policy: null },
  },
  ...{ tls: null, resolver_manifest_hash: null, gar_manifest_hash: null, telemetry_endpoint: null },
  ...{ issued_at_unix: 1000, valid_from_unix: 1000, valid_until_unix: 2000 },
  operator_account: operator.publicKey,
  rotation_policy: { max_lifetime_days: 1, required_overlap_seconds: 60 },
  ...{ operator_signature: null, governance_key: null, governance_signature: null },
  ...fields,
});

export const attested = (index = 1, fields = {}) =>
  signAsGovernance(signAsOperator(claim(index, fields), operator), governor, crypto);
