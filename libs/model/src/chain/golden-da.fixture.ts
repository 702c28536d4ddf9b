import { encodeUtf8 } from '@iroha-ts/codec';
import { portableCrypto, privateKeyFromSeed } from '@iroha-ts/crypto';
import * as model from '../index.js';
import { hashOf } from '../samples.fixture.js';

const signer = portableCrypto.signer(privateKeyFromSeed('ed25519', encodeUtf8('da')));
const owner = model.accountIdOf(signer.publicKey);
const slot = { lane_id: 1, epoch: 2, sequence: 3 };
const request = model.signDaRequest('chain', signer, Uint8Array.of(1, 2), { ...slot, alias: 'a' });
const { client_blob_id, blob_hash, retention_policy: retention } = request;
const names = { storage_ticket: hashOf('41'), manifest_hash: hashOf('43') };
const chunk_root = hashOf('45');
const kzg_commitment = '47'.repeat(48);
const notice = { storage_ticket: names.storage_ticket, ...slot, owner };
const quota = { account: owner, quota_bytes: 4 };
const policy = model.DEFAULT_DA_POLICY;

const receipt = {
  ...{ client_blob_id, lane_id: 1, epoch: 2, blob_hash, chunk_root, ...names },
  pdp_commitment: Uint8Array.of(5),
  stripe_layout: { total_stripes: 6, shards_per_stripe: 7, row_parity_stripes: 8 },
  queued_at_unix: 9,
  rent_quote: model.quoteDaRent(policy, 2, retention),
  operator_signature: Uint8Array.of(10),
};

const section = {
  proof_policies: model.daProofPolicies(model.DEFAULT_CATALOG),
  commitments: [
    {
      ...{ ...slot, ...names, client_blob_id, chunk_root, kzg_commitment },
      proof_scheme: 'kzg_bls12_381',
      proof_digest: hashOf('49'),
      retention_class: retention,
      acknowledgement_sig: Uint8Array.of(10),
    },
  ],
  pin_intents: [{ ...slot, ...names, alias: 'a', owner }],
};

const boxes = {
  RecordCommitment: {
    statement: model.daStatementOf(request),
    ...{ signature: request.signature, retention, receipt, kzg_commitment },
  },
  RetireBlob: { storage_ticket: names.storage_ticket },
  SetPolicy: policy,
  SetQuota: quota,
};
const events = {
  Recorded: notice,
  Bundled: notice,
  Retired: notice,
  PolicyChanged: policy,
  QuotaChanged: quota,
};
const inDa = ([kind, value]) => ({ kind: 'Da', value: { kind, value } });

export const daValues = {
  DaIngestRequest: request,
  DaPdpCommitment: {
    statement_hash: hashOf('4b'),
    manifest_hash: names.manifest_hash,
    chunk_root,
    index_root: hashOf('4d'),
    chunk_size: 10,
    chunk_count: 11,
    leaf_count: 12,
    kzg_segments_hash: hashOf('4f'),
  },
  'BlockBody of DA': { transactions: [], sections: [{ kind: 'Da', value: section }] },
  'BlockEvents of Da': {
    events: Object.entries(events).map((event) => ({ transaction: 1, event: inDa(event) })),
  },
  ...Object.fromEntries(
    Object.entries(boxes).map((box) => [`Instruction Da.${box[0]}`, inDa(box)]),
  ),
};
